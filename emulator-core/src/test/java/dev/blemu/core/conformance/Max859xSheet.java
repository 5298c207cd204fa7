package dev.blemu.core.conformance;

import static dev.blemu.core.value.Unit.AMPERE;
import static dev.blemu.core.value.Unit.CELSIUS;
import static dev.blemu.core.value.Unit.HERTZ;
import static dev.blemu.core.value.Unit.OHM;
import static dev.blemu.core.value.Unit.RATIO;
import static dev.blemu.core.value.Unit.SECOND;
import static dev.blemu.core.value.Unit.VOLT;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.spec.Corner;

final class Max859xSheet extends MaximSheet {
    private static final Part PLAIN = new Part("max8595x", "pins.CTRL=1.5V");
    private static final Part DERATED = new Part("max8596x", "pins.CTRL=1.5V");

    Max859xSheet() {
        super("MAX8595X and MAX8596X", "Rows that the two share are measured on the MAX8595X.");
        supply(PLAIN, "2.6V - 6V", "30mV", "- 0.5mA 0.7mA", "- 0.3uA 2uA");
        row("OVLO, rising", VOLT, "36V 38V 40V", corner -> PLAIN.tripped(corner).get("vout"));
        row("OVLO hysteresis", VOLT, "2V", corner -> PLAIN.tripped(corner).get("vout") - PLAIN.release(corner));
        outputBias(
                "OUT bias current at 32 V",
                PLAIN,
                "9uA 20uA 35uA",
                32,
                rig -> rig.set("CTRL", "low").pass("11ms"));
        row("OUT bias current in shutdown", AMPERE, "- 0.01uA 1uA").notModelled(LEAKAGE);
        row(
                "Lowest output: 3.6 V less the diode",
                VOLT,
                "3.2V",
                corner -> PLAIN.off(corner, "").get("vout"));
        row("Highest output", VOLT, "- - 36V").worksAt(PLAIN::reaches, 41);

        row("CS with CTRL at 1.5 V, 25 °C", VOLT, "295mV 300mV 305mV", corner -> PLAIN.cs(corner, ""));
        row("CS with CTRL at 1.5 V, 0 °C to 85 °C", VOLT, "292mV 300mV 308mV")
                .notModelled("No parameter drifts with temperature");
        row("CS with CTRL at 1.5 V, −40 °C to 85 °C", VOLT, "290mV 300mV 310mV")
                .notModelled("No parameter drifts with temperature");
        row("CS bias current", AMPERE, "- 0.01uA 1uA").notModelled(LEAKAGE);
        row("CS clamp, MAX8595X", VOLT, "310mV 330mV 347mV", corner -> PLAIN.clampAt(corner, 25));
        row("CS clamp, MAX8596X, to 25 °C", VOLT, "330mV 345mV 360mV", corner -> DERATED.clampAt(corner, 25));
        row("CS clamp, MAX8596X, 42 °C", VOLT, "343mV", corner -> DERATED.clampAt(corner, 42))
                .typicalWithin(0.1);
        row("CS clamp, MAX8596X, 85 °C", VOLT, "106.5mV", corner -> DERATED.clampAt(corner, 85));
        row("CTRL for the clamp, MAX8595X", VOLT, "1.65V", PLAIN::fullScaleCtrl);
        row("CTRL for the clamp, MAX8596X", VOLT, "1.72V", DERATED::fullScaleCtrl);
        row("Derating starts", CELSIUS, "42C", corner -> 60 - (0.343 - DERATED.clampAt(corner, 60)) / 0.0055);
        row(
                "Derating slope, each °C",
                VOLT,
                "-5.5mV",
                corner -> (DERATED.clampAt(corner, 80) - DERATED.clampAt(corner, 50)) / 30);
        row("CTRL input resistance", OHM, "250k 500k 780k").notModelled(LEAKAGE);
        row(
                        "CTRL shutdown threshold",
                        VOLT,
                        "100mV 170mV 240mV",
                        corner -> corner == Corner.MAX ? PLAIN.ctrlOn(corner) : PLAIN.ctrlOff(corner))
                .note("The `max` corner is the rising threshold, and the others the falling one");
        row("CTRL shutdown hysteresis", VOLT, "5mV", corner -> PLAIN.ctrlOn(corner) - PLAIN.ctrlOff(corner))
                .within(1);
        row("CTRL shutdown delay", SECOND, "6ms 8.2ms 10.5ms", PLAIN::shutdownDelay);
        transconductance(PLAIN, 100e-9);
        row("COMP discharge resistance", OHM, "20k").notModelled("Each start finds COMP empty");

        row("Frequency", HERTZ, "- 1MHz 1.25MHz", corner -> PLAIN.on(corner, "").get("switch-frequency"))
                .assumed("The minimum, which the available text lacks");
        duty(PLAIN, "94% 95% -", "strings.leds=9 strings.forward-voltage=3.9V");
        powerSwitch(PLAIN, "- 0.8 1.35", "- 700mA 900mA")
                .note("The available text has no minimum, so a real part may limit sooner");
        row("PWM on CTRL (text)", HERTZ, "200Hz - 200kHz").worksAt(PLAIN::dimsAt, 180, 220e3);
        row("Efficiency, LED power over input power (features)", RATIO, "86%", corner -> {
                    Rig rig = PLAIN.on(corner, "pins.CTRL=3V");
                    return rig.get("string1.current")
                            * (rig.get("vout") - rig.get("string1.voltage"))
                            / (3.6 * rig.get("input-current"));
                })
                .within(2.5)
                .note("Its conditions are not stated; here 4 LEDs at 25 mA from 3.6 V");
    }
}
