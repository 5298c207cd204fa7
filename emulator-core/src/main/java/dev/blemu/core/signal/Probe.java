package dev.blemu.core.signal;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.time.Wave;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;

/** Something of a chip's that can be read but not set. Reading never changes the chip. */
public sealed interface Probe {
    String name();

    String description();

    /** The value at a time not before the chip's last update: a {@code Double} or a {@code String}. */
    Object read(long now);

    /** Whether each change of it is an event. */
    default boolean isWatched() {
        return this instanceof Word || (this instanceof Quantity quantity && quantity.role == Role.DIGITAL_OUTPUT);
    }

    /** This probe, running {@code first} before each read. */
    default Probe after(Runnable first) {
        if (this instanceof Word word) {
            return new Word(name(), word.words, description(), () -> {
                first.run();
                return word.reader.get();
            });
        }
        if (this instanceof Quantity quantity) {
            return quantity.readBy(now -> {
                first.run();
                return quantity.reader.applyAsDouble(now);
            });
        }
        return this;
    }

    enum Role {
        /** A quantity inside the circuit. */
        PROBE,
        /** An output pin. The pins wired to it see it at each update of its chip. */
        OUTPUT,
        /** An output pin that changes in steps, each of which is an event. */
        DIGITAL_OUTPUT
    }

    record Quantity(String name, Unit unit, Role role, String description, LongToDoubleFunction reader)
            implements Probe {
        /** The text of a string's probes is put together for each bench, and a server may hold thousands. */
        public Quantity {
            name = name.intern();
            description = description.intern();
        }

        @Override
        public Double read(long now) {
            return reader.applyAsDouble(now);
        }

        public Quantity readBy(LongToDoubleFunction other) {
            return new Quantity(name, unit, role, description, other);
        }
    }

    /** A probe whose value is one of a few words. Each change is an event. */
    record Word(String name, List<String> words, String description, Supplier<String> reader) implements Probe {
        public Word {
            name = name.intern();
            words = words.stream().map(String::intern).toList();
            description = description.intern();
        }

        @Override
        public String read(long now) {
            return reader.get();
        }
    }

    /** A square wave inside a chip, which reads 1 or 0. Its edges are not events; {@code wave} holds until the chip's next update. */
    record Digital(String name, String description, Supplier<Wave> wave) implements Probe {
        @Override
        public Double read(long now) {
            return wave.get().isHigh(now) ? 1.0 : 0.0;
        }
    }

    static Probe of(String name, Unit unit, String description, LongToDoubleFunction reader) {
        return new Quantity(name, unit, Role.PROBE, description, reader);
    }

    static Probe output(String name, String description, LongToDoubleFunction volts) {
        return new Quantity(name, Unit.VOLT, Role.OUTPUT, description, volts);
    }

    static <E extends Enum<E>> Probe word(String name, String description, Supplier<E> value) {
        Map<E, String> words = new EnumMap<>(value.get().getDeclaringClass());
        EnumSet.allOf(value.get().getDeclaringClass()).forEach(constant -> words.put(constant, Names.word(constant)));
        return new Word(name, List.copyOf(words.values()), description, () -> requireNonNull(words.get(value.get())));
    }
}
