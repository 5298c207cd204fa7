package dev.blemu.core.chip.maxim;

import static dev.blemu.core.spec.Spec.assumed;
import static dev.blemu.core.spec.Spec.row;
import static dev.blemu.core.value.Unit.AMPERE;
import static dev.blemu.core.value.Unit.CELSIUS;
import static dev.blemu.core.value.Unit.HERTZ;
import static dev.blemu.core.value.Unit.NUMBER;
import static dev.blemu.core.value.Unit.RATIO;
import static dev.blemu.core.value.Unit.SECOND;
import static dev.blemu.core.value.Unit.VOLT;

import dev.blemu.core.chip.ChipType;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.signal.PinRule;
import dev.blemu.core.spec.Spec;
import java.util.Optional;

/**
 * The MAX1578, and the MAX1579, which adds temperature derating. Both have TFT bias rails beside the LED driver. Only one
 * page of their data sheet was available, with no electrical table, so what it leaves out is taken from the MAX8595X.
 */
public final class Max157x {
    private static final String SIBLING = "not stated; that of the MAX8595X";

    private static final Pin IN = Pin.of("IN", Pin.Kind.SUPPLY, "3.6V", "Supply", PinRule.absoluteMaximum(6));
    private static final Spec CTRL_GAIN = row("LED Dimming Control Using a DAC", RATIO, 0.2);
    private static final Spec THETA_JA = assumed("not stated; that of a 4 mm QFN", NUMBER, 48);
    private static final Variant.Shutdown SHUTDOWN = new Variant.Shutdown(
            row("Shutdown", VOLT, 0.1), assumed(SIBLING, VOLT, 0.005), row("Shutdown", SECOND, 10.5e-3));
    private static final Variant.Limits LIMITS = new Variant.Limits(
            row("The evaluation kit's data sheet", VOLT, 2.7, 3.6, 5.5),
            borrowed(Max859x.LIMITS.uvlo()),
            borrowed(Max859x.LIMITS.uvloHysteresis()),
            assumed("not stated; the over-voltage release level", VOLT, 32),
            row("Overvoltage Protection", VOLT, 34),
            row("Overvoltage Protection, 34 V less 32 V", VOLT, 2),
            borrowed(Max859x.LIMITS.outBias()),
            Max859x.LIMITS.outBiasVolts(),
            borrowed(Max859x.LIMITS.outputRating()),
            borrowed(Max859x.LIMITS.csOverSupply()));
    private static final Variant.Power POWER = new Variant.Power(
            row("The evaluation kit's data sheet", HERTZ, 1e6),
            borrowed(Max859x.POWER.switchOhms()),
            borrowed(Max859x.POWER.currentLimit()),
            borrowed(Max859x.POWER.maxDuty()),
            borrowed(Max859x.POWER.minDuty()),
            borrowed(Max859x.POWER.transconductance()),
            row("Soft-Start", AMPERE, 12e-6),
            row("Shutdown: boost on, charge pumps off", AMPERE, 430e-6),
            row("Shutdown: all off (typical assumed)", AMPERE, 0.4e-6, 0.4e-6, 0.99e-6));
    private static final BiasRails.Specs RAILS = new BiasRails.Specs(
            row("The evaluation kit's data sheet, MAIN", VOLT, 5),
            row("The evaluation kit's data sheet, NEG", VOLT, -10),
            row("The evaluation kit's data sheet, POS", VOLT, 15),
            row("Shutdown: boost off, charge pumps on", AMPERE, 870e-6),
            assumed("not stated; a panel wants its logic first and its gate-on rail last", SECOND, 2e-3),
            assumed("not stated; each rail is up before the next starts", SECOND, 0.25e-3));

    private static final Variant.ThermalShutdown THERMAL = new Variant.ThermalShutdown(
            assumed("the evaluation kit's data sheet lists it with no figure; that of the MAX17061", CELSIUS, 160),
            assumed("not stated; that of the MAX17061", CELSIUS, 15));

    public static final ChipType MAX1578 =
            type("MAX1578", row("Adjusting LED Current, MAX1578", VOLT, 0.330), Optional.empty());
    public static final ChipType MAX1579 = type(
            "MAX1579",
            row("Adjusting LED Current, MAX1579", VOLT, 0.340),
            // The text has the floor at 100 °C, but its own slope gets there at 92 °C. The slope is followed.
            Optional.of(new Variant.Derating(
                    row("Ambient Temperature Derating Function", CELSIUS, 42),
                    row("Ambient Temperature Derating Function", VOLT, 0.340),
                    row("Ambient Temperature Derating Function, each °C", VOLT, 0.006),
                    row("Ambient Temperature Derating Function", VOLT, 0.040))));

    private Max157x() {}

    private static ChipType type(String part, Spec clamp, Optional<Variant.Derating> derating) {
        return Family.type(
                part,
                new Variant(
                        IN,
                        Family.dualModeCtrl(PinRule.absoluteMaximum(6)),
                        CTRL_GAIN,
                        clamp,
                        derating,
                        Optional.of(SHUTDOWN),
                        LIMITS,
                        POWER,
                        Max859x.PEAK,
                        Optional.of(RAILS),
                        Optional.of(THERMAL)),
                THETA_JA);
    }

    private static Spec borrowed(Spec spec) {
        return Spec.borrowed(SIBLING, spec);
    }
}
