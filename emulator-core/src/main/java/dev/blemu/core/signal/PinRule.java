package dev.blemu.core.signal;

import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;
import dev.blemu.core.warning.Mistake;
import java.util.Optional;
import java.util.function.Predicate;

/** Spots a drive that the data sheet rules out for a pin. */
@FunctionalInterface
public interface PinRule {

    /** Every data sheet here allows a pin this far below ground. */
    double LOWEST_VOLTS = -0.3;

    Optional<Mistake.Made> check(String pin, Drive drive);

    /**
     * A pin's rating. Only its fixed part can be judged from a drive alone; the bench watches the rest as it runs.
     *
     * @param overRail a second limit that follows a rail, such as 0.3 V above the supply
     */
    record AbsoluteMaximum(double volts, Optional<OverRail> overRail) implements PinRule {
        public record OverRail(String rail, double volts) {}

        /** This rating, and no more than {@code marginVolts} above {@code rail}. */
        public AbsoluteMaximum andAbove(String rail, double marginVolts) {
            return new AbsoluteMaximum(volts, Optional.of(new OverRail(rail, marginVolts)));
        }

        @Override
        public Optional<Mistake.Made> check(String pin, Drive drive) {
            return level(
                            level -> level > volts || level < LOWEST_VOLTS,
                            Mistake.ABSOLUTE_MAXIMUM,
                            "past its absolute maximum rating of " + Format.range(LOWEST_VOLTS, volts, Unit.VOLT))
                    .check(pin, drive);
        }
    }

    /**
     * The pin needs a resistor to ground within {@code span}.
     *
     * @param highIsPreset whether a tie to a rail, or a high level, selects a preset instead
     */
    record ResistorRange(Span span, boolean highIsPreset) implements PinRule {
        public ResistorRange orPreset() {
            return new ResistorRange(span, true);
        }

        @Override
        public Optional<Mistake.Made> check(String pin, Drive drive) {
            String range = Format.range(span.min(), span.max(), Unit.OHM);
            if (drive instanceof Drive.Resistor resistor) {
                return resistor.ohms() < span.min() || resistor.ohms() > span.max()
                        ? Optional.of(Mistake.RESISTOR_RANGE.made(
                                pin + " has " + resistor.describe(Unit.OHM) + ", outside " + range))
                        : Optional.empty();
            }
            boolean high = drive instanceof Drive.Tied || restingLevel(drive).orElse(0.0) > 1;
            return high && highIsPreset
                    ? Optional.empty()
                    : Optional.of(Mistake.RESISTOR_RANGE.made(
                            pin + " is set to " + drive.describe(Unit.VOLT) + ", and needs a resistor of " + range));
        }
    }

    static AbsoluteMaximum absoluteMaximum(double volts) {
        return new AbsoluteMaximum(volts, Optional.empty());
    }

    /** The pin must not be left open; {@code instead} is what the data sheet asks for. */
    static PinRule notOpen(String instead) {
        return (pin, drive) -> drive instanceof Drive.Open
                ? Optional.of(Mistake.UNDEFINED_LEVEL.made(pin + " is left open; if unused, it must be " + instead))
                : Optional.empty();
    }

    /** The pin must not rest between these two levels. */
    static PinRule undefinedBetween(double low, double high) {
        return level(
                level -> level > low && level < high,
                Mistake.UNDEFINED_LEVEL,
                "between its thresholds of " + Format.quantity(low, Unit.VOLT) + " and "
                        + Format.quantity(high, Unit.VOLT));
    }

    static ResistorRange resistor(double min, double max) {
        return new ResistorRange(new Span(min, max, Unit.OHM), false);
    }

    static PinRule frequency(double min, double max, Mistake mistake) {
        // Periods are whole nanoseconds, so a frequency at the very limit may come out a little past it.
        return (pin, drive) -> drive instanceof Drive.Pwm p
                        && p.wave().hasEdges()
                        && (p.wave().hertz() < min * 0.999 || p.wave().hertz() > max * 1.001)
                ? Optional.of(mistake.made(
                        pin + " runs at " + Format.quantity(p.wave().hertz(), Unit.HERTZ) + ", outside "
                                + Format.range(min, max, Unit.HERTZ)))
                : Optional.empty();
    }

    private static PinRule level(Predicate<Double> isWrong, Mistake mistake, String why) {
        return (pin, drive) -> restingLevel(drive)
                .filter(isWrong)
                .map(level -> mistake.made(pin + " is driven to " + Format.quantity(level, Unit.VOLT) + ", " + why));
    }

    private static Optional<Double> restingLevel(Drive drive) {
        if (drive instanceof Drive.Level level) {
            return Optional.of(level.value());
        }
        if (drive instanceof Drive.Pwm pwm) {
            return Optional.of(pwm.wave().high() > 0 ? pwm.high() : pwm.low());
        }
        return drive instanceof Drive.Ramp ramp ? Optional.of(ramp.to()) : Optional.empty();
    }
}
