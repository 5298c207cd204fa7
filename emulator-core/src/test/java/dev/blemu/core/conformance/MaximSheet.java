package dev.blemu.core.conformance;

import static dev.blemu.core.value.Unit.AMPERE;
import static dev.blemu.core.value.Unit.NUMBER;
import static dev.blemu.core.value.Unit.OHM;
import static dev.blemu.core.value.Unit.RATIO;
import static dev.blemu.core.value.Unit.VOLT;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.spec.Corner;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/** The measurements that the data sheets of the six small Maxim parts have in common. */
abstract class MaximSheet extends Sheet {
    /** A built-in board, and the pins that light it. */
    record Part(String board, String lit) {
        Rig off(Corner corner, String changes) {
            return Lab.rig(board, corner, changes);
        }

        Rig enabled(Corner corner, String changes) {
            return off(corner, lit + " " + changes);
        }

        Rig on(Corner corner, String changes) {
            return enabled(corner, changes).pass("50ms");
        }

        double cs(Corner corner, String changes) {
            return on(corner, changes).get("string1.voltage");
        }

        double clampAt(Corner corner, double celsius) {
            return Lab.set(enabled(corner, "pins.CTRL=3V"), "ambient", celsius)
                    .pass("50ms")
                    .get("string1.voltage");
        }

        /** The voltage at CTRL from which CS rises no further. */
        double fullScaleCtrl(Corner corner) {
            return cs(corner, "pins.CTRL=3V") / cs(corner, "pins.CTRL=1V");
        }

        Rig tripped(Corner corner) {
            return Lab.until(on(corner, "output-capacitor=1uF").inject("led-open string=1"), "overvoltage");
        }

        double release(Corner corner) {
            return Lab.until(tripped(corner), "soft-start").get("vout");
        }

        double timeToSwitch(Corner corner) {
            return Lab.time(enabled(corner, ""), rig -> rig.get("switch-frequency") > 0);
        }

        double shutdownDelay(Corner corner) {
            return Lab.time(on(corner, "").set("CTRL", "low"), Lab.state("off"));
        }

        /** Where a falling CTRL shuts the LEDs down. */
        double ctrlOff(Corner corner) {
            return Lab.threshold(
                    on(corner, "pins.CTRL=0.3V"),
                    "CTRL",
                    0.25,
                    0.09,
                    rig -> Lab.state("off").test(rig.pass("11ms")));
        }

        double ctrlOn(Corner corner) {
            return Lab.threshold(off(corner, ""), "CTRL", 0.09, 0.25, Lab.state("soft-start"));
        }

        boolean runsAt(Corner corner, double supply) {
            Rig rig = on(corner, "supply=" + supply);
            return Lab.isNear(rig.get("string1.voltage"), cs(corner, ""), 0.001) && Lab.passesSupplyRule(rig);
        }

        boolean dimsAt(Corner corner, double hertz) {
            Rig rig = on(corner, "").set("CTRL", "pwm " + hertz + " 50%").pass("50ms");
            return Lab.isNear(rig.get("light"), 0.5, 0.01) && rig.warnings().isEmpty();
        }

        /** Whether it still regulates with the output 50 mV short of {@code volts}. */
        boolean reaches(Corner corner, double volts) {
            Rig rig = on(corner, "supply=5V");
            double amps = rig.get("string1.current");
            return Lab.isNear(
                    Lab.shift(rig, 1, volts - 0.05 - rig.get("vout"))
                            .pass("50ms")
                            .get("string1.current"),
                    amps,
                    0.001);
        }
    }

    MaximSheet(String title, String preamble) {
        super(title, preamble);
    }

    final void supply(Part part, String range, String hysteresis, String quiescent, String shutdown) {
        ToDoubleFunction<Corner> rising =
                corner -> Lab.threshold(part.enabled(corner, "supply=2V"), "IN", 2, 2.6, Lab.state("soft-start"));
        ToDoubleFunction<Corner> falling =
                corner -> Lab.threshold(part.enabled(corner, ""), "IN", 2.6, 2, Lab.state("undervoltage"));
        row("Supply", VOLT, range).worksAt(part::runsAt, 2, 6.5);
        row(
                        "UVLO, rising or falling",
                        VOLT,
                        "2.1V 2.38V 2.55V",
                        corner -> (corner == Corner.MIN ? falling : rising).applyAsDouble(corner))
                .note("The `min` corner is the falling threshold, and the others the rising one");
        row("UVLO hysteresis", VOLT, hysteresis, corner -> rising.applyAsDouble(corner) - falling.applyAsDouble(corner))
                .within(1);
        row(
                        "Quiescent current",
                        AMPERE,
                        quiescent,
                        corner -> part.enabled(corner, "").get("input-current"))
                .within(2.5)
                .note("With the output pin's bias current");
        row("Shutdown current", AMPERE, shutdown, corner -> part.off(corner, "").get("input-current"))
                .note("Its rise at 85 °C is not modelled");
    }

    /** From how much faster the tripped output falls than it does once {@code shutDown}. */
    final void outputBias(String name, Part part, String limits, double atVolts, Consumer<Rig> shutDown) {
        row(name, AMPERE, limits, corner -> {
                    Rig rig = part.tripped(corner);
                    double awake = siemens(rig);
                    shutDown.accept(rig);
                    return (awake - siemens(rig)) * atVolts;
                })
                .within(1);
    }

    final void transconductance(Part part, double compFarads) {
        row("CS to COMP transconductance, in µS", NUMBER, "32 50 82", corner -> {
                    Rig rig = part.on(corner, "pins.CTRL=1V");
                    double before = rig.get("string1.voltage");
                    double seconds = compFarads * 8e4;
                    double during = rig.set("CTRL", "1.5V").pass(seconds + "s").get("string1.voltage");
                    double after = rig.pass("50ms").get("string1.voltage");
                    return -1e6 * compFarads * Math.log((after - during) / (after - before)) / seconds;
                })
                .within(8)
                .assumed("It shows as the time constant CCOMP / gm with which CS follows CTRL");
    }

    /** {@code longChain} makes a chain that the maximum duty cannot light from 2.6 V. */
    final void duty(Part part, String maximum, String longChain) {
        row("Minimum duty, PWM mode", RATIO, "12%", corner -> 1e6 * Lab.onTime(part.on(corner, "sense-resistor=1k")));
        row("Minimum duty, skipping", RATIO, "0%")
                .worksAt(
                        (corner, load) -> {
                            double hertz = part.on(corner, "").get("switch-frequency");
                            return Lab.skips(
                                    part.on(corner, load == 0 ? "sense-resistor=1k pins.CTRL=0.3V" : ""),
                                    hertz,
                                    0.12 / hertz);
                        },
                        1)
                .note("At under 0.1 mA, pulses of the minimum duty come at less than half the oscillator's rate");
        row(
                "Maximum duty",
                RATIO,
                maximum,
                corner -> part.on(corner, "supply=2.6V inductor-resistance=5 " + longChain)
                        .get("switch-duty"));
    }

    final Row powerSwitch(Part part, String ohms, String limit) {
        row(
                        "LX on-resistance",
                        OHM,
                        ohms,
                        corner -> Lab.switchOhms(part.on(corner, "inductor=220uH inductor-resistance=5mohm")))
                .within(5)
                .note("From the switch's duty");
        row("LX leakage", AMPERE, "- 0.01uA 5uA").notModelled(SWITCH_LEAKAGE);
        return row(
                        "LX current limit",
                        AMPERE,
                        limit,
                        corner -> part.on(
                                        corner,
                                        "supply=5.5V inductor-resistance=50mohm sense-resistor=0.5 strings.rated-current=500mA")
                                .get("inductor-peak"))
                .note("Taken to hold at every duty");
    }

    /** What discharges a 1 µF output. */
    private static double siemens(Rig rig) {
        double before = rig.get("vout");
        return 1e-6 * Math.log(before / rig.pass("1ms").get("vout")) / 1e-3;
    }
}
