package dev.blemu.core.chip;

import dev.blemu.core.signal.Pin;
import dev.blemu.core.value.Unit;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * A value that a board gives for a chip: an external part, mostly.
 *
 * @param possible values outside this are refused
 * @param wise values outside this load with a warning
 * @param fallback the value on a board that does not give one; without it, the key is required
 * @param inert why its value changes nothing on a chip, if that is so; a board that gives it is told
 */
public record Component(
        String key,
        Unit unit,
        String description,
        Range possible,
        Range wise,
        OptionalDouble fallback,
        Function<ChipConfig, Optional<String>> inert) {
    /** Why a part that only shapes the control loop has no effect. */
    public static final String IDEAL_LOOP = "the model's control loop is stable with any compensation";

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
    public static final Component INDUCTOR_RATING =
            rating("inductor-rating", Unit.AMPERE, 100, "the inductor's saturation current");
    public static final Component OUTPUT_ESR = of(
                    "output-esr",
                    Unit.OHM,
                    0,
                    100,
                    "The output capacitor's series resistance, which adds to the ripple")
            .orElse(0);
    public static final Component OUTPUT_CAPACITOR_RATING =
            rating("output-capacitor-rating", Unit.VOLT, 1000, "the output capacitor's rated voltage");
    public static final Component DIODE_RATING =
            rating("diode-rating", Unit.AMPERE, 100, "the diode's rated average current");
    public static final Component DIODE_PEAK_RATING =
            rating("diode-peak-rating", Unit.AMPERE, 100, "the diode's rated repetitive peak current");
    public static final Component DIODE_VOLTAGE_RATING =
            rating("diode-voltage-rating", Unit.VOLT, 1000, "the diode's rated reverse voltage");
    public static final Component INPUT_CAPACITOR =
            of("input-capacitor", Unit.FARAD, 1e-9, 1e-2, "CIN").withoutEffect("the supply is an ideal source");

    /** What a board can say of any chip, beside the part's own components. */
    public static final List<Component> COMMON = List.of(
            SUPPLY_MIN,
            SUPPLY_MAX,
            INDUCTOR_RATING,
            OUTPUT_ESR,
            OUTPUT_CAPACITOR_RATING,
            DIODE_RATING,
            DIODE_PEAK_RATING,
            DIODE_VOLTAGE_RATING,
            INPUT_CAPACITOR);

    public record Range(double min, double max) {
        public boolean contains(double value) {
            return value >= min && value <= max;
        }
    }

    public static Component of(String key, Unit unit, double min, double max, String description) {
        return new Component(
                key,
                unit,
                description,
                new Range(min, max),
                new Range(min, max),
                OptionalDouble.empty(),
                config -> Optional.empty());
    }

    /** A whole number from 0. */
    public static Component count(String key, int max, String description) {
        return of(key, Unit.COUNT, 0, max, description);
    }

    public Component wise(double min, double max) {
        return new Component(key, unit, description, possible, new Range(min, max), fallback, inert);
    }

    public Component orElse(double value) {
        return new Component(key, unit, description, possible, wise, OptionalDouble.of(value), inert);
    }

    /** An optional part of the data sheet's circuit that neither a run nor the design check uses. */
    public Component withoutEffect(String reason) {
        return new Component(
                key,
                unit,
                description + "; it has no effect",
                possible,
                wise,
                OptionalDouble.of(0),
                config -> Optional.of(reason));
    }

    /** A part that has an effect only beside {@code other}. */
    public Component needing(Component other) {
        return new Component(
                key,
                unit,
                description,
                possible,
                wise,
                fallback,
                config -> config.value(other) > 0
                        ? Optional.empty()
                        : Optional.of("the chip has no '" + other.key + "'"));
    }

    /** A rating that the design check holds the circuit to, or 0 if the board gives none. */
    private static Component rating(String key, Unit unit, double max, String description) {
        return of(key, unit, 1e-3, max, "For 'check': " + description).orElse(0);
    }
}
