package dev.blemu.core.signal;

import dev.blemu.core.event.Mistake;
import dev.blemu.core.value.Unit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An input as a chip or the bench declares it.
 *
 * @param initial its drive on a board that does not mention it
 * @param rail the name of the chip's output that it can be tied to, or nothing
 * @param rules the drives that earn a warning
 */
public record Pin(
        String name,
        List<String> aliases,
        Kind kind,
        String initial,
        Optional<String> rail,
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

    public static Pin of(String name, Kind kind, String initial, String description, PinRule... rules) {
        return new Pin(name, List.of(), kind, initial, Optional.empty(), description, List.of(rules));
    }

    public Pin alias(String... names) {
        return new Pin(name, List.of(names), kind, initial, rail, description, rules);
    }

    /** Its name and its aliases. */
    public List<String> names() {
        return Stream.concat(Stream.of(name), aliases.stream()).toList();
    }

    public boolean isCalled(String given) {
        return names().stream().anyMatch(given::equalsIgnoreCase);
    }

    public Pin tiesTo(String railName) {
        return new Pin(name, aliases, kind, initial, Optional.of(railName), description, rules);
    }

    /** The values worth exploring, as with a slider: within the pin's ratings, and wide enough to trip its protections. */
    public Span usualSpan() {
        double rated = bound(Unit.VOLT).map(Span::max).orElse(kind.max());
        Span signalVolts = new Span(0, Math.min(rated, 5), Unit.VOLT);
        return switch (kind) {
            case SUPPLY -> new Span(0, rated, Unit.VOLT);
            case LOGIC, ANALOG -> signalVolts;
            case STRAP -> bound(Unit.OHM).orElse(signalVolts);
            case TEMPERATURE -> new Span(-40, 180, Unit.CELSIUS);
            case CLOCK_RATE -> new Span(1e4, 1e6, Unit.HERTZ);
        };
    }

    private Optional<Span> bound(Unit unit) {
        return rules.stream()
                .flatMap(rule -> rule instanceof PinRule.Bounded bounded ? Stream.of(bounded.span()) : Stream.empty())
                .filter(span -> span.unit() == unit)
                .findFirst();
    }

    /** The warnings that {@code drive} earns; {@code label} is the pin's name on its bench. */
    public List<Mistake.Made> review(String label, Drive drive) {
        return rules.stream().flatMap(rule -> rule.check(label, drive).stream()).toList();
    }
}
