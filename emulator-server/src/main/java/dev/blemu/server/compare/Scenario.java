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
    static final long LEAD_NANOS = Nanos.SECOND;

    /** How a chip stood when the capture began. {@code pwmi} is a steady duty in 255ths, if that is not as the board has it. */
    record Start(int control, int brightness, Optional<Integer> pwmi, boolean hasOldFault) {
        static final Start RESET = new Start(0x00, 0xFF, Optional.empty(), false);

        Start withControl(int other) {
            return new Start(other, brightness, pwmi, hasOldFault);
        }

        Start withBrightness(int other) {
            return new Start(control, other, pwmi, hasOldFault);
        }

        Start withPwmi(Optional<Integer> other) {
            return new Start(control, brightness, other, hasOldFault);
        }

        boolean isDpst() {
            return control == HostView.BL_CTL;
        }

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

    Scenario replacing(Mishap old, Mishap next) {
        return with(mishaps.stream().map(each -> each.equals(old) ? next : each).toList());
    }

    /** Of two that fit alike, the one that assumes less is taken. A flipped reading is a greater claim than all that is said of a start. */
    int assumptions() {
        return 4 * flipped.size()
                + starts.values().stream().mapToInt(Start::assumptions).sum()
                + (int) mishaps.stream()
                        .filter(mishap -> mishap.end().isPresent())
                        .count();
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
        IntStream.range(0, mishaps.size())
                .forEach(index -> inputs.addAll(mishaps.get(index).inputs(bench, mishaps.subList(0, index))));
        board.chips().forEach(chip -> prepare(board, chip, powerOn(origin), inputs));
        inputs.sort(Comparator.comparingLong(TimedInput::nanos));
        return inputs;
    }

    private void prepare(Board board, ChipConfig chip, long nanos, List<TimedInput> inputs) {
        Start start = start(chip.name());
        start.pwmiDrive().ifPresent(drive -> inputs.add(TimedInput.set(nanos, board.signalName(chip, "PWMI"), drive)));
        // Only a chip that has run can have latched a fault.
        if (start.hasOldFault && (start.control & HostView.BL_CTL) == 0) {
            write(board, chip, nanos, start.brightness, HostView.PWM_MD | HostView.BL_CTL, inputs);
            write(board, chip, nanos + LEAD_NANOS * 3 / 4, start.brightness, start.control, inputs);
        } else if (start.control != Start.RESET.control || start.brightness != Start.RESET.brightness) {
            write(board, chip, nanos, start.brightness, start.control, inputs);
        }
    }

    private static void write(
            Board board, ChipConfig chip, long nanos, int brightness, int control, List<TimedInput> inputs) {
        List<Board.Channel> path = Routing.path(board, chip.name());
        int address = chip.type().address().orElseThrow();
        path.forEach(channel ->
                inputs.add(TimedInput.set(nanos, channel.device() + ":control", Format.hex(1 << channel.number()))));
        inputs.add(TimedInput.write(nanos, address, HostView.BRIGHTNESS, brightness));
        inputs.add(TimedInput.write(nanos, address, HostView.CONTROL, control));
        path.forEach(channel -> inputs.add(TimedInput.set(nanos, channel.device() + ":control", "0")));
    }
}
