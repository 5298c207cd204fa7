package dev.blemu.core.chip.maxim;

import static dev.blemu.core.spec.Spec.assumed;
import static dev.blemu.core.spec.Spec.row;
import static dev.blemu.core.value.Unit.AMPERE;
import static dev.blemu.core.value.Unit.HERTZ;
import static dev.blemu.core.value.Unit.NUMBER;
import static dev.blemu.core.value.Unit.OHM;
import static dev.blemu.core.value.Unit.RATIO;
import static dev.blemu.core.value.Unit.SECOND;
import static dev.blemu.core.value.Unit.VOLT;

import dev.blemu.core.chip.ChipType;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.signal.PinRule;
import dev.blemu.core.spec.Spec;
import java.util.List;
import java.util.Optional;

/** The MAX1582 and the MAX1582Y, which light a main display and a subdisplay from one chain. */
public final class Max1582 {
    static final Spec LOGIC_LOW = row("EN1 and EN2 Logic Input Voltage Low", VOLT, 0.6);
    static final Spec LOGIC_HIGH = row("EN1 and EN2 Logic Input Voltage High", VOLT, 1.6);
    static final Spec BYPASS_OHMS = row("OUT1 to OUT2, and OUT2 to CS, On-Resistance", OHM, 2.5);
    static final Spec OUT2_RATING = row("Absolute Maximum Ratings, OUT2", VOLT, 14);
    private static final PinRule BELOW_SUPPLY = PinRule.absoluteMaximum(6.3).andAbove("V+", 0.3);
    static final List<Pin> ENABLES = List.of(
            enable("EN1", "Lights the main display", BELOW_SUPPLY),
            enable("EN2", "Lights the subdisplay", BELOW_SUPPLY));

    private static final Pin SUPPLY = Pin.of("V+", Pin.Kind.SUPPLY, "3.6V", "Supply", PinRule.absoluteMaximum(6))
            .alias("IN", "VP");
    private static final Pin CTRL = Pin.of(
            "CTRL",
            Pin.Kind.ANALOG,
            "1.5V",
            "Brightness, as a voltage or as PWM",
            PinRule.absoluteMaximum(6),
            Family.CTRL_FREQUENCY);
    private static final Spec CTRL_GAIN = row("CTRL to CS Regulation, over 1 V", RATIO, 0.095, 0.100, 0.106);
    private static final Spec CLAMP = row("Pin Description, CS", VOLT, 0.162);
    private static final Spec THETA_JA = assumed("from the QFN package's derating of 16.9 mW/°C", NUMBER, 59);
    private static final Variant.Power POWER = new Variant.Power(
            row("Operating Frequency", HERTZ, 0.8e6, 1e6, 1.25e6),
            row("LX On-Resistance", OHM, 1.5, 1.5, 2.25),
            row("LX Current Limit", AMPERE, 0.45, 0.65, 0.95),
            row("Maximum Duty Cycle", RATIO, 0.91, 0.94, 0.94),
            row("Minimum Duty Cycle", RATIO, 0.12),
            row("CS to COMP Transconductance, in siemens", NUMBER, 32e-6, 50e-6, 82e-6),
            row("Capacitor Selection", AMPERE, 5e-6),
            row("Quiescent Current", AMPERE, 0.40e-3, 0.40e-3, 0.56e-3),
            row("Shutdown Supply Current", AMPERE, 0.01e-6, 0.01e-6, 1e-6));

    public static final ChipType MAX1582 = type(
            "MAX1582",
            row("Output Voltage Range, MAX1582", VOLT, 25.5),
            row("OVLO Threshold, MAX1582", VOLT, 26, 27, 29),
            row("OVLO Hysteresis, MAX1582", VOLT, 2),
            26);
    public static final ChipType MAX1582Y = type(
            "MAX1582Y",
            row("Output Voltage Range, MAX1582Y", VOLT, 17),
            row("OVLO Threshold, MAX1582Y", VOLT, 17, 18, 19),
            row("OVLO Hysteresis, MAX1582Y", VOLT, 1.3),
            16);

    private Max1582() {}

    private static ChipType type(String part, Spec output, Spec ovlo, Spec hysteresis, double biasVolts) {
        Variant.Limits limits = new Variant.Limits(
                row("Supply Voltage", VOLT, 2.6, 3.6, 5.5),
                row("UVLO Threshold", VOLT, 2.10, 2.38, 2.55),
                row("UVLO Hysteresis", VOLT, 0.040),
                output,
                ovlo,
                hysteresis,
                row("OUT1 Input Bias Current", AMPERE, 20e-6, 40e-6, 65e-6),
                biasVolts,
                row("Absolute Maximum Ratings, LX and OUT1", VOLT, 30),
                row("Absolute Maximum Ratings, CS above V+", VOLT, 0.3));
        return Family.type(
                part,
                new Variant(
                        SUPPLY,
                        CTRL,
                        CTRL_GAIN,
                        CLAMP,
                        Optional.empty(),
                        Optional.empty(),
                        limits,
                        POWER,
                        new Variant.PeakFormula(
                                row("Inductor Selection", RATIO, 0.8), row("Inductor Selection", SECOND, 0.8e-6)),
                        Optional.empty(),
                        Optional.empty()),
                THETA_JA);
    }

    static Pin enable(String name, String description, PinRule rating) {
        return Pin.of(
                name,
                Pin.Kind.LOGIC,
                "low",
                description,
                rating,
                PinRule.undefinedBetween(LOGIC_LOW.typ(), LOGIC_HIGH.typ()));
    }
}
