package dev.blemu.core.signal;

import dev.blemu.core.event.Mistake;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;
import java.util.Optional;
import java.util.function.Predicate;

/** Spots a drive that the data sheet rules out for a pin. */
@FunctionalInterface
public interface PinRule {

    /** Every data sheet here allows a pin this far below ground. */
    double LOWEST_VOLTS = -0.3;

    Optional<Mistake.Made> check(String pin, Drive drive);

    /** A rule that keeps a pin within {@code span}. */
    record Bounded(Span span, PinRule rule) implements PinRule {
        @Override
        public Optional<Mistake.Made> check(String pin, Drive drive) {
            return rule.check(pin, drive);
        }
    }

    static PinRule absoluteMaximum(double volts) {
        return new Bounded(
                new Span(LOWEST_VOLTS, volts, Unit.VOLT),
                level(
                        level -> level > volts || level < LOWEST_VOLTS,
                        Mistake.ABSOLUTE_MAXIMUM,
                        "past its absolute maximum rating of " + Format.range(LOWEST_VOLTS, volts, Unit.VOLT)));
    }

    /** The pin must not rest between these two levels. */
    static PinRule undefinedBetween(double low, double high) {
        return level(
                level -> level > low && level < high,
                Mistake.UNDEFINED_LEVEL,
                "between its thresholds of " + Format.quantity(low, Unit.VOLT) + " and "
                        + Format.quantity(high, Unit.VOLT));
    }

    static PinRule resistor(double min, double max) {
        return new Bounded(
                new Span(min, max, Unit.OHM),
                (pin, drive) -> drive instanceof Drive.Resistor r && (r.ohms() < min || r.ohms() > max)
                        ? Optional.of(Mistake.RESISTOR_RANGE.made(
                                pin + " has " + r.describe(Unit.OHM) + ", outside " + Format.range(min, max, Unit.OHM)))
                        : Optional.empty());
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
