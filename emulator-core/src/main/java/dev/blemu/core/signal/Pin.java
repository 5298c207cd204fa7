package dev.blemu.core.signal;

import dev.blemu.core.value.Unit;
import dev.blemu.core.warning.Mistake;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An input as a chip or the bench declares it.
 *
 * @param initial its drive on a board that does not mention it
 * @param rails the chip's supply and outputs that it can be tied to
 * @param rules the drives that earn a warning
 */
public record Pin(
        String name,
        List<String> aliases,
        Kind kind,
        String initial,
        List<Rail> rails,
        String description,
        List<PinRule> rules) {

    /** What sort of input it is, which sets its unit and the drives that it takes. */
    public enum Kind {
        SUPPLY(Unit.VOLT, -100, 100, 1e3),
        LOGIC(Unit.VOLT, -100, 100, 1e7),
        ANALOG(Unit.VOLT, -100, 100, 1e7),
        /** Set by a tie or by a resistor to ground. */
        STRAP(Unit.VOLT, -100, 100, 0),
        TEMPERATURE(Unit.CELSIUS, -100, 300, 0),
        CLOCK_RATE(Unit.HERTZ, 100, 5e6, 0);

        private final Unit unit;
        private final double min;
        private final double max;
        private final double maxPwmHertz;

        Kind(Unit unit, double min, double max, double maxPwmHertz) {
            this.unit = unit;
            this.min = min;
            this.max = max;
            this.maxPwmHertz = maxPwmHertz;
        }

        public Unit unit() {
            return unit;
        }

        public double min() {
            return min;
        }

        public double max() {
            return max;
        }

        /** Zero if it takes no PWM. */
        public double maxPwmHertz() {
            return maxPwmHertz;
        }
    }

    /** A node of the chip's own circuit that a pin can be tied to. */
    public record Rail(String name, List<String> aliases) {
        boolean isCalled(String given) {
            return name.equalsIgnoreCase(given) || aliases.stream().anyMatch(given::equalsIgnoreCase);
        }
    }

    public static Pin of(String name, Kind kind, String initial, String description, PinRule... rules) {
        return new Pin(name, List.of(), kind, initial, List.of(), description, List.of(rules));
    }

    public Pin alias(String... names) {
        return new Pin(name, List.of(names), kind, initial, rails, description, rules);
    }

    /** Its name and its aliases. */
    public List<String> names() {
        return Stream.concat(Stream.of(name), aliases.stream()).toList();
    }

    public boolean isCalled(String given) {
        return names().stream().anyMatch(given::equalsIgnoreCase);
    }

    public Pin tiesTo(String railName) {
        return tiesTo(new Rail(railName, List.of()));
    }

    public Pin tiesTo(Rail rail) {
        return new Pin(
                name,
                aliases,
                kind,
                initial,
                Stream.concat(rails.stream(), Stream.of(rail)).toList(),
                description,
                rules);
    }

    /** For an input that has no rating, the most that it can be set to. */
    public PinRule.AbsoluteMaximum rating() {
        for (PinRule rule : rules) {
            if (rule instanceof PinRule.AbsoluteMaximum rating) {
                return rating;
            }
        }
        return PinRule.absoluteMaximum(kind.max());
    }

    /** The values worth exploring, as with a slider: within the pin's ratings, and wide enough to trip its protections. */
    public Span usualSpan() {
        double rated = rating().volts();
        // A rating that follows a rail is kept at any usual level of that rail.
        Span signalVolts = new Span(0, Math.min(rated, rating().overRail().isPresent() ? 3.6 : 5), Unit.VOLT);
        return switch (kind) {
            case SUPPLY -> new Span(0, rated, Unit.VOLT);
            case LOGIC, ANALOG -> signalVolts;
            case STRAP -> resistorSpan().orElse(signalVolts);
            case TEMPERATURE -> new Span(-40, 180, Unit.CELSIUS);
            case CLOCK_RATE -> new Span(1e4, 1e6, Unit.HERTZ);
        };
    }

    private Optional<Span> resistorSpan() {
        return rules.stream()
                .flatMap(rule -> rule instanceof PinRule.ResistorRange range ? Stream.of(range.span()) : Stream.empty())
                .findFirst();
    }

    /** The warnings that {@code drive} earns; {@code label} is the pin's name on its bench. */
    public List<Mistake.Made> review(String label, Drive drive) {
        return rules.stream().flatMap(rule -> rule.check(label, drive).stream()).toList();
    }
}
