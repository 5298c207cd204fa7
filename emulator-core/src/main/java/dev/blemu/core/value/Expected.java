package dev.blemu.core.value;

import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** An expected number, and the band around it that counts as equal. Without a tolerance, that is all that prints alike. */
public record Expected(double value, Unit unit, OptionalDouble tolerance) {
    /** Two numbers that are further apart than this share, plus the smallest printed ratio, never print alike. */
    private static final double NEAR = 1e-3;

    private static final double NEAR_ZERO = 1e-6;
    private static final double ROUNDING = 1e-9;

    public static Expected of(double value, Unit unit) {
        return new Expected(value, unit, OptionalDouble.empty());
    }

    /** The expected value of a signal. One that reads 1 or 0 may be {@code on} or {@code off}, and a byte may be in hexadecimal. */
    public static Expected parse(String text, Unit unit) {
        return of(
                unit == Unit.COUNT && Codes.isSwitch(text)
                        ? Codes.value(text, 1, false)
                        : unit == Unit.COUNT && text.strip().matches("(?i)0x.+|0b.+|[0-9a-f]+h")
                                ? Codes.of(text, 0, Integer.MAX_VALUE)
                                : Values.quantity(text, unit),
                unit);
    }

    /** A percentage is a share of the expected value, unless that is a ratio itself. */
    public Expected withTolerance(String text) {
        boolean relative = unit != Unit.RATIO && text.endsWith("%");
        return new Expected(
                value,
                unit,
                OptionalDouble.of(
                        relative
                                ? Math.abs(value) * Values.quantity(text, Unit.RATIO, 0, 10)
                                : Values.quantity(text, unit, 0, 1e9)));
    }

    /** The same for a register's value. If that was {@code written} in per cent of {@code full}, so is the tolerance. */
    public Expected withTolerance(String text, String written, double full) {
        return text.endsWith("%") && written.endsWith("%")
                ? new Expected(value, unit, OptionalDouble.of(full * Values.quantity(text, Unit.RATIO, 0, 10)))
                : withTolerance(text);
    }

    /** -1, 0 or 1, as {@link Operator#accepts} takes it. */
    public int side(double actual) {
        double gap = Math.abs(actual - value);
        boolean equal = tolerance.isPresent()
                ? gap <= tolerance.getAsDouble() * (1 + ROUNDING)
                : gap == 0
                        || (gap <= NEAR * Math.abs(value) + NEAR_ZERO
                                && Format.quantity(actual, unit).equals(Format.quantity(value, unit)));
        return equal ? 0 : actual < value ? -1 : 1;
    }

    /** Whether {@code operator} accepts every value from {@code min} to {@code max}. */
    public boolean acceptsAll(Operator operator, double min, double max) {
        return IntStream.rangeClosed(side(min), side(max)).allMatch(operator::accepts);
    }
}
