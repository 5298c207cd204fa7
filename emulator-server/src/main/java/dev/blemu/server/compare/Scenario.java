package dev.blemu.server.compare;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Board;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.spec.Reading;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** One way to fill in what a capture does not show: the readings, how each chip stood at first, and what happened to it. */
record Scenario(Set<Reading> flipped, Map<String, Start> starts, List<Mishap> mishaps) {
    /** How long before the capture a chip is set up, which lets it settle. */
    private static final long LEAD_NANOS = Nanos.SECOND;

    /** How a chip stood when the capture began. {@code pwmi} is a steady duty in 255ths, if that is not as the board has it. */
    record Start(int control, int brightness, Optional<Integer> pwmi) {
        static final Start RESET = new Start(0x00, 0xFF, Optional.empty());

        int assumptions() {
            return (control == RESET.control ? 0 : 1)
                    + (brightness == RESET.brightness ? 0 : 1)
                    + (pwmi.isPresent() ? 1 : 0);
        }

        Optional<String> pwmiDrive() {
            return pwmi.map(code -> code == 0
                    ? "low"
                    : code == 0xFF
                            ? "high"
                            : "pwm 10kHz "
                                    + Format.quantity(code / 255.0, Unit.RATIO).replace(" ", ""));
        }
    }

    Start start(String chip) {
        return starts.getOrDefault(chip, Start.RESET);
    }

    Scenario toggling(Reading reading) {
        Set<Reading> next = new HashSet<>(flipped);
        if (!next.remove(reading)) {
            next.add(reading);
        }
        return new Scenario(next, starts, mishaps);
    }

    Scenario with(String chip, Start start) {
        Map<String, Start> next = new TreeMap<>(starts);
        next.put(chip, start);
        return new Scenario(flipped, next, mishaps);
    }

    Scenario with(List<Mishap> others) {
        return new Scenario(flipped, starts, others);
    }

    /** Of two that fit alike, the one that assumes less is taken. A flipped reading is a greater claim than all that is said of a start. */
    int assumptions() {
        return 4 * flipped.size()
                + starts.values().stream().mapToInt(Start::assumptions).sum();
    }

    Settings settings(Settings base, Corner corner) {
        return new Settings(base.board(), corner, flipped, base.seed());
    }

    /** The capture's time at which a bench begins, if its first transfer is at {@code origin}. */
    static long powerOn(long origin) {
        return origin - LEAD_NANOS;
    }

    /** All that it does to a new bench, in order. */
    List<TimedInput> inputs(Bench bench, long origin) {
        Board board = bench.settings().board();
        List<TimedInput> inputs = new ArrayList<>();
        board.chips().forEach(chip -> prepare(board, chip, powerOn(origin), inputs));
        IntStream.range(0, mishaps.size())
                .forEach(index -> inputs.addAll(mishaps.get(index).inputs(bench, mishaps.subList(0, index))));
        inputs.sort(Comparator.comparingLong(TimedInput::nanos));
        return inputs;
    }

    private void prepare(Board board, ChipConfig chip, long nanos, List<TimedInput> inputs) {
        Start start = start(chip.name());
        start.pwmiDrive().ifPresent(drive -> inputs.add(TimedInput.set(nanos, board.signalName(chip, "PWMI"), drive)));
        if (start.control != Start.RESET.control || start.brightness != Start.RESET.brightness) {
            List<Board.Channel> path = Routing.path(board, chip.name());
            int address = chip.type().address().orElseThrow();
            path.forEach(channel -> inputs.add(
                    TimedInput.set(nanos, channel.device() + ":control", Format.hex(1 << channel.number()))));
            inputs.add(TimedInput.write(nanos, address, HostView.BRIGHTNESS, start.brightness));
            inputs.add(TimedInput.write(nanos, address, HostView.CONTROL, start.control));
            path.forEach(channel -> inputs.add(TimedInput.set(nanos, channel.device() + ":control", "0")));
        }
    }
}
