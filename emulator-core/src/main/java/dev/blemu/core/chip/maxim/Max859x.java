package dev.blemu.core.chip.maxim;

import static dev.blemu.core.spec.Spec.assumed;
import static dev.blemu.core.spec.Spec.row;
import static dev.blemu.core.value.Unit.AMPERE;
import static dev.blemu.core.value.Unit.CELSIUS;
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
import java.util.Optional;

/** The MAX8595X, and the MAX8596X, which adds temperature derating. */
public final class Max859x {
    private static final Pin IN = Pin.of("IN", Pin.Kind.SUPPLY, "3.6V", "Supply", PinRule.absoluteMaximum(7));
    private static final Spec CTRL_GAIN =
            row("CTRL to CS Regulation, over 1.5 V", RATIO, 0.295 / 1.5, 0.300 / 1.5, 0.305 / 1.5);
    private static final Spec THETA_JA = assumed("from the package's derating of 24.4 mW/°C", NUMBER, 41);
    private static final Variant.Shutdown SHUTDOWN = new Variant.Shutdown(
            row("CTRL Dual-Mode Threshold", VOLT, 0.100, 0.170, 0.240),
            row("CTRL Dual-Mode Hysteresis", VOLT, 0.005),
            row("CTRL Shutdown Enable Delay", SECOND, 6.0e-3, 8.2e-3, 10.5e-3));

    static final Variant.Limits LIMITS = new Variant.Limits(
            row("Supply Voltage", VOLT, 2.6, 3.6, 6.0),
            row("UVLO Threshold", VOLT, 2.10, 2.38, 2.55),
            row("UVLO Hysteresis", VOLT, 0.030),
            row("Output Voltage Range", VOLT, 36),
            row("OVLO Threshold", VOLT, 36, 38, 40),
            row("OVLO Hysteresis", VOLT, 2),
            row("OUT Input Bias Current", AMPERE, 9e-6, 20e-6, 35e-6),
            32,
            row("Absolute Maximum Ratings, LX and OUT", VOLT, 40),
            row("Absolute Maximum Ratings, CS above IN", VOLT, 1.2));
    static final Variant.PeakFormula PEAK =
            new Variant.PeakFormula(row("Inductor Selection", RATIO, 0.9), row("Inductor Selection", SECOND, 0.9e-6));
    static final Variant.Power POWER = new Variant.Power(
            row("Operating Frequency (minimum assumed)", HERTZ, 0.75e6, 1e6, 1.25e6),
            row("LX On-Resistance", OHM, 0.8, 0.8, 1.35),
            row("LX Current Limit", AMPERE, 0.7, 0.7, 0.9),
            row("Maximum Duty Cycle", RATIO, 0.94, 0.95, 0.95),
            row("Minimum Duty Cycle", RATIO, 0.12),
            row("CS to COMP Transconductance, in siemens", NUMBER, 32e-6, 50e-6, 82e-6),
            assumed("not stated; that of the MAX1578, which has the same CCOMP", AMPERE, 12e-6),
            row("Quiescent Current", AMPERE, 0.5e-3, 0.5e-3, 0.7e-3),
            row("Shutdown Supply Current", AMPERE, 0.3e-6, 0.3e-6, 2e-6));

    public static final ChipType MAX8595X = type(
            "MAX8595X",
            row("CS Maximum Brightness Clamp Voltage, MAX8595X", VOLT, 0.310, 0.330, 0.347),
            Optional.empty());
    public static final ChipType MAX8596X = type(
            "MAX8596X",
            row("CS Maximum Brightness Clamp Voltage, MAX8596X", VOLT, 0.330, 0.345, 0.360),
            Optional.of(new Variant.Derating(
                    row("CS Derating Function Start Temperature", CELSIUS, 42),
                    row("CS Maximum Brightness Clamp Voltage, 42 °C", VOLT, 0.343),
                    row("CS Derating Function Slope, each °C", VOLT, 0.0055),
                    row("CS Maximum Brightness Clamp Voltage, 85 °C", VOLT, 0.1065))));

    private Max859x() {}

    private static ChipType type(String part, Spec clamp, Optional<Variant.Derating> derating) {
        return Family.type(
                part,
                new Variant(
                        IN,
                        Family.dualModeCtrl(PinRule.absoluteMaximum(6).andAbove(IN.name(), 2)),
                        CTRL_GAIN,
                        clamp,
                        derating,
                        Optional.of(SHUTDOWN),
                        LIMITS,
                        POWER,
                        PEAK,
                        Optional.empty(),
                        Optional.empty()),
                THETA_JA);
    }
}
