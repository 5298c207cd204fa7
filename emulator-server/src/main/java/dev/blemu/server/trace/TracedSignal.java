package dev.blemu.server.trace;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Signal;
import dev.blemu.core.bench.Signals;
import dev.blemu.core.bus.Register;
import dev.blemu.core.bus.RegisterFile;
import dev.blemu.core.fault.Faults;
import dev.blemu.core.time.Wave;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * One line of a trace.
 *
 * @param reader its value at a bench time: 0 or 1 for a wire, and NaN while it has none
 * @param wave the wave that it follows at present, if any
 */
record TracedSignal(String name, Kind kind, LongToDoubleFunction reader, Supplier<Optional<Wave>> wave) {
    /** Between the low and the high level of every logic family from 1.5 V up. */
    private static final double THRESHOLD = 1;

    enum Kind {
        WIRE,
        /** A wire that the host drives. */
        HOST_WIRE,
        REAL
    }

    /** A bench's signals and registers. Two benches with the same settings give the same list. */
    static List<TracedSignal> of(Bench bench) {
        List<TracedSignal> channels = new ArrayList<>();
        Map<Boolean, List<Signal>> isWord = bench.signals().list().stream()
                // The tracer draws the bus itself.
                .filter(signal -> !bench.signals().role(signal.name()).equals(Optional.of("open-drain")))
                .collect(Collectors.partitioningBy(signal -> signal.unit().isEmpty()));
        requireNonNull(isWord.get(false)).forEach(signal -> addSignal(channels, bench, signal));
        boolean severalChips = bench.settings().board().chips().size() > 1;
        bench.registers()
                .entries()
                .forEach(entry ->
                        addRegister(channels, severalChips ? entry.chip() + ":" : "", entry.file(), entry.register()));
        // Words make many wires, so they come last: a viewer shows the pins and registers first.
        requireNonNull(isWord.get(true)).forEach(signal -> addSignal(channels, bench, signal));
        channels.add(plain(
                "faults",
                Kind.REAL,
                now -> bench.faults().stream().filter(Faults.Entry::active).count()));
        return List.copyOf(channels);
    }

    static TracedSignal plain(String name, Kind kind, LongToDoubleFunction reader) {
        return new TracedSignal(name, kind, reader, Optional::empty);
    }

    private static void addSignal(List<TracedSignal> channels, Bench bench, Signal signal) {
        String name = signal.name();
        LongFunction<Object> reader = bench.signals().reader(name);
        if (signal.unit().isEmpty()) {
            // Standard VCD has no text values, so each word gets a wire.
            signal.values()
                    .forEach(word -> channels.add(plain(
                            name + "." + word,
                            Kind.WIRE,
                            now -> reader.apply(now).equals(word) ? 1 : 0)));
            return;
        }
        Supplier<Optional<Wave>> wave = () -> bench.signals().wave(name);
        LongToDoubleFunction value = now -> (Double) reader.apply(now);
        double threshold = signal.unit().get() == Unit.VOLT
                ? Math.min(THRESHOLD, bench.settings().board().logicVolts() / 2)
                : 0.5;
        LongToDoubleFunction level = now -> value.applyAsDouble(now) > threshold ? 1 : 0;
        Kind wire = signal.kind() == Signal.Kind.INPUT ? Kind.HOST_WIRE : Kind.WIRE;
        Signals.Nature nature = bench.signals().nature(name);
        if (nature != Signals.Nature.DIGITAL) {
            channels.add(new TracedSignal(name, Kind.REAL, value, wave));
        }
        if (nature != Signals.Nature.ANALOG) {
            channels.add(
                    new TracedSignal(nature == Signals.Nature.DIGITAL ? name : name + "-logic", wire, level, wave));
        }
    }

    /** A wire for each bit: libsigrok 0.5 stops reading at a vector's value, and GTKWave joins the bits into one again. */
    private static void addRegister(List<TracedSignal> channels, String prefix, RegisterFile file, Register register) {
        for (int bit = Byte.SIZE - 1; bit >= 0; bit--) {
            int shift = bit;
            channels.add(plain(
                    prefix + register.name() + "[" + bit + "]",
                    Kind.WIRE,
                    now -> file.isAwake() ? file.read(register) >> shift & 1 : Double.NaN));
        }
    }
}
