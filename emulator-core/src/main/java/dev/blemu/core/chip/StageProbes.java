package dev.blemu.core.chip;

import dev.blemu.core.physics.Die;
import dev.blemu.core.physics.PowerStage;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.value.Unit;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;

/** The probes that every chip has. */
public final class StageProbes {
    private StageProbes() {}

    /** The converter's and the die's. */
    public static List<Probe> converter(PowerStage stage, Die die) {
        return List.of(
                Probe.of("vout", Unit.VOLT, "Output voltage", stage::vout),
                Probe.of(
                        "input-current",
                        Unit.AMPERE,
                        "Supply current, averaged over the dimming period",
                        now -> stage.measure(now).inputAmps()),
                Probe.of(
                        "efficiency",
                        Unit.RATIO,
                        "The converter's output power over all input power",
                        now -> stage.measure(now).efficiency()),
                Probe.of(
                        "inductor-peak",
                        Unit.AMPERE,
                        "Peak inductor current while the LEDs conduct",
                        now -> stage.measure(now).lit().peakAmps()),
                Probe.of(
                        "ripple",
                        Unit.VOLT,
                        "Peak-to-peak output ripple while the LEDs conduct",
                        now -> stage.measure(now).rippleVolts()),
                Probe.of(
                        "switch-frequency",
                        Unit.HERTZ,
                        "Rate of switch pulses; lower when pulses are skipped",
                        now -> stage.measure(now).lit().hertz()),
                Probe.of(
                        "switch-duty",
                        Unit.RATIO,
                        "Share of the time for which the switch is closed",
                        now -> stage.measure(now).lit().duty()),
                Probe.of("die-temperature", Unit.CELSIUS, "Junction temperature", die::celsius));
    }

    /** Those of the string at {@code index}, counted from 0. */
    public static List<Probe> string(int index, LongToDoubleFunction amps, LongToDoubleFunction volts) {
        return List.of(
                Probe.of(
                        stringName(index, "current"),
                        Unit.AMPERE,
                        "String current, averaged over the dimming period",
                        amps),
                Probe.of(
                        stringName(index, "voltage"),
                        Unit.VOLT,
                        "Voltage at the string's pin while it conducts",
                        volts));
    }

    public static Probe light(LongToDoubleFunction share) {
        return Probe.of("light", Unit.RATIO, "Total LED current as a share of the board's full scale", share);
    }

    /** What the chip makes of the string at {@code index}. */
    public static Probe verdict(int index, Supplier<StringState> verdict) {
        return Probe.word(stringName(index, "state"), "What the chip makes of the string", verdict);
    }

    private static String stringName(int index, String quantity) {
        return "string" + (index + 1) + "." + quantity;
    }
}
