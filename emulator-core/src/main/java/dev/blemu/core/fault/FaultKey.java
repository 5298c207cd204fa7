package dev.blemu.core.fault;

import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@code key=value} of a fault: how it is written in the help, its unit, and an example. */
public enum FaultKey {
    CHIP("chip=NAME", null, "", "The chip, on a board with several"),
    STRING("string=N", Unit.COUNT, "", "The LED string, from 1"),
    LEDS("leds=K", Unit.COUNT, "1", "How many LEDs are shorted; 1 by default"),
    BY_VOLTS(
            "by=VOLTS",
            Unit.VOLT,
            "1.5V",
            "The voltage added to the whole string, or the time for which the clock is held"),
    BY_TIME(
            "by=TIME",
            Unit.SECOND,
            "5ms",
            "The voltage added to the whole string, or the time for which the clock is held"),
    MASK("mask=M", Unit.COUNT, "0x01", "The bits that flip"),
    BYTE("byte=N", Unit.COUNT, "0", "Which written byte is NACKed, from 0, the register number; 0 by default"),
    CLOCKS("clocks=N", Unit.COUNT, "9", "End after this many clock pulses of a master that drives SCL itself"),
    ADDRESS("address=A", Unit.COUNT, "0x2C", "Only messages to this address"),
    REGISTER("register=R", Unit.COUNT, "0x01", "Only messages about this register"),
    MESSAGE("message=N", Unit.COUNT, "0", "Only this message of a transfer, from 0"),
    SKIP("skip=N", Unit.COUNT, "0", "Spare this many matching transfers first"),
    COUNT("count=N", Unit.COUNT, "1", "End after striking this many transfers"),
    PROBABILITY(
            "probability=P",
            Unit.RATIO,
            "50%",
            "The chance of striking each matching transfer, drawn from the bench's seed"),
    AFTER("after=TIME", Unit.SECOND, "10ms", "Begin this long from now"),
    FOR("for=TIME", Unit.SECOND, "10ms", "End this long after beginning");

    public static final List<FaultKey> ON_CIRCUIT = List.of(CHIP);
    public static final List<FaultKey> ON_BUS = List.of(ADDRESS, REGISTER, MESSAGE, SKIP, COUNT, PROBABILITY);
    public static final List<FaultKey> TIMING = List.of(AFTER, FOR);

    /** A chip, with the number and the length of its first string, which stands for all. */
    public record Place(String chip, int string, int leds) {
        /** For a fault that needs no chip. */
        public static final Place NONE = new Place("", 1, 1);
    }

    private final String usage;
    private final @Nullable Unit unit;
    private final String example;
    private final String description;

    FaultKey(String usage, @Nullable Unit unit, String example, String description) {
        this.usage = usage;
        this.unit = unit;
        this.example = example;
        this.description = description;
    }

    public String word() {
        return usage.substring(0, usage.indexOf('='));
    }

    /** Such as {@code string=N}. */
    public String usage() {
        return usage;
    }

    /** Nothing for a key that takes a name. */
    public Optional<Unit> unit() {
        return Optional.ofNullable(unit);
    }

    public String description() {
        return description;
    }

    public boolean isRequired(int chips) {
        return this == CHIP
                ? chips > 1
                : EnumSet.of(STRING, BY_VOLTS, BY_TIME, MASK).contains(this);
    }

    /** A value that the board takes. */
    public String example(Place place) {
        return this == CHIP ? place.chip : this == STRING ? String.valueOf(place.string) : example;
    }

    /** A value in SI units, as people write it. */
    public String show(double value) {
        if (example.startsWith("0x")) {
            return Format.hex((int) value);
        }
        return unit == null || unit == Unit.COUNT
                ? String.valueOf((long) value)
                : Format.quantity(value, unit).replace(" ", "");
    }

    /** A value that is large enough to have an effect, for a key whose default is not. */
    Optional<String> sweepValue(Place place) {
        return switch (this) {
            case STRING -> Optional.of(example(place));
            // One shorted LED is below a MAX17061's threshold.
            case LEDS -> Optional.of(String.valueOf(Math.min(2, place.leds)));
            case BY_VOLTS -> Optional.of("1V");
            // This is longer than the timeout of SMBus.
            case BY_TIME -> Optional.of("30ms");
            case MASK -> Optional.of("0xFF");
            case CHIP, BYTE, CLOCKS, ADDRESS, REGISTER, MESSAGE, SKIP, COUNT, PROBABILITY, AFTER, FOR ->
                Optional.empty();
        };
    }
}
