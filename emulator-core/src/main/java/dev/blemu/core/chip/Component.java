package dev.blemu.core.chip;

import dev.blemu.core.signal.Pin;
import dev.blemu.core.value.Unit;
import java.util.List;
import java.util.OptionalDouble;

/**
 * A value that a board gives for a chip: an external part, mostly.
 *
 * @param possible values outside this are refused
 * @param wise values outside this load with a warning
 * @param fallback the value on a board that does not give one; without it, the key is required
 */
public record Component(
        String key, Unit unit, String description, Range possible, Range wise, OptionalDouble fallback) {
    public static final Component INDUCTOR = of("inductor", Unit.HENRY, 1e-7, 1e-2, "The converter's inductor");
    public static final Component INDUCTOR_RESISTANCE =
            of("inductor-resistance", Unit.OHM, 0.005, 100, "The inductor's DC resistance");
    public static final Component OUTPUT_CAPACITOR =
            of("output-capacitor", Unit.FARAD, 1e-9, 1e-3, "COUT, all of it together");
    public static final Component DIODE_DROP = of(
                    "diode-drop", Unit.VOLT, 0.1, 1.5, "The Schottky diode's forward voltage")
            .orElse(0.4);
    public static final Component THERMAL_RESISTANCE =
            of("thermal-resistance", Unit.NUMBER, 1, 500, "Junction to ambient, in °C per watt");

    public static final Component SUPPLY_MIN = of(
                    "supply-min", Unit.VOLT, 0, Pin.Kind.SUPPLY.max(), "For 'check': the lowest that the supply gets")
            .orElse(Double.POSITIVE_INFINITY);
    public static final Component SUPPLY_MAX = of(
                    "supply-max", Unit.VOLT, 0, Pin.Kind.SUPPLY.max(), "For 'check': the highest that the supply gets")
            .orElse(0);
    public static final Component INDUCTOR_RATING = of(
                    "inductor-rating", Unit.AMPERE, 1e-3, 100, "For 'check': the inductor's saturation current")
            .orElse(0);
    public static final Component OUTPUT_ESR = of(
                    "output-esr", Unit.OHM, 0, 100, "For 'check': the output capacitor's series resistance")
            .orElse(0);

    /** What a board can say of any chip for the design check alone. A run does not use these. */
    public static final List<Component> DESIGN = List.of(SUPPLY_MIN, SUPPLY_MAX, INDUCTOR_RATING, OUTPUT_ESR);

    public record Range(double min, double max) {
        public boolean contains(double value) {
            return value >= min && value <= max;
        }
    }

    public static Component of(String key, Unit unit, double min, double max, String description) {
        return new Component(key, unit, description, new Range(min, max), new Range(min, max), OptionalDouble.empty());
    }

    /** A whole number from 0. */
    public static Component count(String key, int max, String description) {
        return of(key, Unit.COUNT, 0, max, description);
    }

    public Component wise(double min, double max) {
        return new Component(key, unit, description, possible, new Range(min, max), fallback);
    }

    public Component orElse(double value) {
        return new Component(key, unit, description, possible, wise, OptionalDouble.of(value));
    }
}
