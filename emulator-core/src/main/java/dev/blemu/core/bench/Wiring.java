package dev.blemu.core.bench;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.board.Board;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Names;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongToDoubleFunction;

/** A board's wires: they carry outputs to inputs, and join open-collector outputs. */
final class Wiring {
    /** An output takes this long to reach the pins wired to it, so that a loop of wires cannot stall the clock. */
    private static final long DELAY = Nanos.MICROSECOND;

    /** An open-collector output under this is pulling low. No pull-up is so low. */
    private static final double PULLING_VOLTS = 0.4;

    /** {@code sources} are the chips that can change {@code volts}. */
    private record Wire(List<ChipSlot> sources, LongToDoubleFunction volts, List<End> ends) {}

    private record End(ChipSlot slot, Input input) {}

    private final List<Board.Net> nets;
    private final List<Wire> wires = new ArrayList<>();
    private final Map<Board.Terminal, Wire> bySource = new HashMap<>();

    Wiring(Board board) {
        nets = board.nets();
    }

    /** A probe as the board shows it: an output that shares its wire reads the wire. */
    Probe asSeen(Board.Terminal terminal, Probe probe) {
        boolean shared = nets.stream()
                .anyMatch(net -> net.sources().size() > 1 && net.sources().contains(terminal));
        return shared && probe instanceof Probe.Quantity output
                ? output.readBy(
                        now -> requireNonNull(bySource.get(terminal)).volts.applyAsDouble(now))
                : probe;
    }

    /** Lays the wires, once the chips are built. */
    void connect(List<ChipSlot> slots) {
        for (Board.Net net : nets) {
            if (net.sources().isEmpty()) {
                continue;
            }
            List<LongToDoubleFunction> outputs = net.sources().stream()
                    .map(source -> output(slots.get(source.chip()), source.pin()))
                    .toList();
            Wire wire = new Wire(
                    net.sources().stream()
                            .map(source -> slots.get(source.chip()))
                            .toList(),
                    outputs.size() == 1 ? outputs.get(0) : now -> joined(outputs, now),
                    net.inputs().stream()
                            .filter(end -> !net.tied().contains(end))
                            .map(end -> new End(
                                    slots.get(end.chip()), slots.get(end.chip()).input(end.pin())))
                            .toList());
            wires.add(wire);
            net.sources().forEach(source -> bySource.put(source, wire));
        }
    }

    /** Passes on what {@code from} drives, after its update. */
    void carry(ChipSlot from, long now) {
        for (Wire wire : wires) {
            if (!wire.sources.contains(from)) {
                continue;
            }
            wire.sources.stream().filter(other -> other != from).forEach(other -> other.report(now));
            Drive level = new Drive.Level(wire.volts.applyAsDouble(now));
            for (End end : wire.ends) {
                if (!end.input.drive().equals(level)) {
                    end.input.set(level, now);
                    end.slot.wake(now + DELAY);
                    // A cycle that another chip feels cannot be skipped.
                    from.cycles().disturb();
                }
            }
        }
    }

    private static LongToDoubleFunction output(ChipSlot slot, String pin) {
        if (slot.config().type().supply().isCalled(pin)) {
            return slot.input(pin)::at;
        }
        return ((Probe.Quantity) Names.pick("output", pin, slot.chip().probes(), Probe::name)).reader();
    }

    /** Low if any output pulls low, and otherwise at the highest pull-up. */
    private static double joined(List<LongToDoubleFunction> outputs, long now) {
        DoubleSummaryStatistics volts = outputs.stream()
                .mapToDouble(output -> output.applyAsDouble(now))
                .summaryStatistics();
        return volts.getMin() < PULLING_VOLTS ? volts.getMin() : volts.getMax();
    }
}
