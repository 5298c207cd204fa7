package dev.blemu.core.conformance;

import static dev.blemu.core.value.Unit.AMPERE;
import static dev.blemu.core.value.Unit.CELSIUS;
import static dev.blemu.core.value.Unit.HERTZ;
import static dev.blemu.core.value.Unit.SECOND;
import static dev.blemu.core.value.Unit.VOLT;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.spec.Corner;
import java.util.function.Predicate;

final class Max157xSheet extends MaximSheet {
    private static final Part PLAIN = new Part("max1578", "pins.CTRL=1.5V");
    private static final Part DERATED = new Part("max1579", "pins.CTRL=1.5V");

    Max157xSheet() {
        super(
                "MAX1578 and MAX1579",
                "Their electrical table was not available. These are the figures on the one page that was, and the evaluation kit's (kit).");
        row("Supply (kit)", VOLT, "2.7V - 5.5V").worksAt(PLAIN::runsAt, 2, 6);
        row("Frequency (kit)", HERTZ, "1MHz", corner -> PLAIN.on(corner, "").get("switch-frequency"));
        row("Soft-start with 0.1 µF", SECOND, "10.42ms", PLAIN::timeToSwitch)
                .note("The shortest pulses, which come before it ends, are left out");
        row("Over-voltage trip", VOLT, "34V", corner -> PLAIN.tripped(corner).get("vout"));
        row("Over-voltage release", VOLT, "32V", PLAIN::release);
        row("CS with CTRL at 1.5 V", VOLT, "300mV", corner -> PLAIN.cs(corner, ""));
        row("CTRL for full scale, MAX1578", VOLT, "1.65V", PLAIN::fullScaleCtrl);
        row("CS clamp, MAX1578", VOLT, "330mV", corner -> PLAIN.clampAt(corner, 85));
        row(
                "CS clamp, MAX1579, to 42 °C",
                VOLT,
                "340mV",
                corner -> Math.max(DERATED.clampAt(corner, 0), DERATED.clampAt(corner, 42)));
        row(
                "Derating slope, each °C",
                VOLT,
                "-6mV",
                corner -> (DERATED.clampAt(corner, 80) - DERATED.clampAt(corner, 50)) / 30);
        row("CS clamp, MAX1579, 100 °C", VOLT, "40mV", corner -> DERATED.clampAt(corner, 100))
                .note("The stated slope gets there at 92 °C, and is followed");
        row("CTRL shutdown threshold", VOLT, "100mV", PLAIN::ctrlOff);
        row("CTRL shutdown delay", SECOND, "10.5ms", PLAIN::shutdownDelay);
        row("PWM on CTRL", HERTZ, "200Hz - 200kHz").worksAt(PLAIN::dimsAt, 180, 220e3);
        row(
                        "Supply current, all off",
                        AMPERE,
                        "- - 1uA",
                        corner -> PLAIN.off(corner, "").get("input-current"))
                .within(1.1)
                .assumed("The typical value");
        row(
                "Supply current, rails only",
                AMPERE,
                "870uA",
                corner -> rails(corner).get("input-current"));
        row(
                "Supply current, LED driver only",
                AMPERE,
                "430uA",
                corner -> PLAIN.enabled(corner, "").get("input-current"));
        row("MAIN (kit)", VOLT, "5V", corner -> rails(corner).get("MAIN"));
        row("POS (kit)", VOLT, "15V", corner -> rails(corner).get("POS"));
        row("NEG (kit)", VOLT, "-10V", corner -> rails(corner).get("NEG"));
        row("MAIN load (kit)", AMPERE, "- - 25mA").notModelled("The rails carry no load");
        row("POS and NEG load (kit)", AMPERE, "- - 100uA").notModelled("The rails carry no load");
        row(
                        "UVLO, under the kit's lowest supply",
                        VOLT,
                        "- - 2.7V",
                        corner -> Lab.threshold(
                                PLAIN.enabled(corner, "supply=2V"), "IN", 2, 2.7, Lab.state("soft-start")))
                .assumed("The MAX8595X's, like the switch and its limits")
                .unreached("Its own limits are that part's");
        row(
                        "Thermal shutdown (kit, with no figure)",
                        CELSIUS,
                        "160C",
                        corner -> dieAt(PLAIN.on(corner, ""), 100, 200, Lab.state("thermal-shutdown")))
                .assumed("The MAX17061's threshold");
        row(
                        "Thermal restart",
                        CELSIUS,
                        "145C",
                        corner -> dieAt(PLAIN.on(corner, "").set("ambient", "170C"), 170, 100, Lab.state("soft-start")))
                .assumed("The MAX17061's hysteresis");
    }

    private static double dieAt(Rig rig, double from, double to, Predicate<Rig> shows) {
        Lab.threshold(rig, "ambient", from, to, shows);
        return rig.get("die-temperature");
    }

    private static Rig rails(Corner corner) {
        return PLAIN.off(corner, "pins.ONBIAS=high").pass("50ms");
    }
}
