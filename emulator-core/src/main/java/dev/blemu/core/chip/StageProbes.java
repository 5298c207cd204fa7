package dev.blemu.core.chip;

import dev.blemu.core.physics.Measurement;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.value.Unit;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;

/** The probes that every chip has. */
public final class StageProbes {
    private StageProbes() {}

    /** The converter's and the die's. */
    public static List<Probe> converter(
            LongToDoubleFunction vout, LongFunction<Measurement> meter, LongToDoubleFunction dieCelsius) {
        return List.of(
                Probe.of("vout", Unit.VOLT, "Output voltage", vout),
                Probe.of(
                        "input-current",
                        Unit.AMPERE,
                        "Supply current, averaged over the dimming period",
                        now -> meter.apply(now).inputAmps()),
                Probe.of(
                        "efficiency",
                        Unit.RATIO,
                        "The converter's output power over all input power",
                        now -> meter.apply(now).efficiency()),
                Probe.of(
                        "inductor-peak",
                        Unit.AMPERE,
                        "Peak inductor current while the LEDs conduct",
                        now -> meter.apply(now).lit().peakAmps()),
                Probe.of(
                        "ripple",
                        Unit.VOLT,
                        "Peak-to-peak output ripple while the LEDs conduct",
                        now -> meter.apply(now).rippleVolts()),
                Probe.of(
                        "switch-frequency",
                        Unit.HERTZ,
                        "Rate of switch pulses; lower when pulses are skipped",
                        now -> meter.apply(now).lit().hertz()),
                Probe.of(
                        "switch-duty",
                        Unit.RATIO,
                        "Share of the time for which the switch is closed",
                        now -> meter.apply(now).lit().duty()),
                Probe.of("die-temperature", Unit.CELSIUS, "Junction temperature", dieCelsius));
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
