package dev.blemu.core.conformance;

import static dev.blemu.core.value.Unit.AMPERE;
import static dev.blemu.core.value.Unit.HERTZ;
import static dev.blemu.core.value.Unit.OHM;
import static dev.blemu.core.value.Unit.SECOND;
import static dev.blemu.core.value.Unit.VOLT;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.spec.Corner;
import java.util.function.Consumer;
import java.util.stream.Stream;

final class Max1582Sheet extends MaximSheet {
    private static final String BOTH = "pins.EN1=high pins.EN2=high";
    private static final Part PLAIN = new Part("max1582", BOTH);
    private static final Part Y = new Part("max1582y", BOTH);

    Max1582Sheet() {
        super(
                "MAX1582 and MAX1582Y",
                "The table for 0 °C to 85 °C; the wider limits at −40 °C are not modelled. Rows that the two share are measured on the MAX1582.");
        Consumer<Rig> shutDown = rig -> rig.set("EN1", "low").set("EN2", "low");
        supply(PLAIN, "2.6V - 5.5V", "40mV", "- 0.4mA 0.56mA", "- 0.01uA 1uA");
        row(
                "OVLO, MAX1582",
                VOLT,
                "26V 27V 29V",
                corner -> PLAIN.tripped(corner).get("vout"));
        row("OVLO, MAX1582Y", VOLT, "17V 18V 19V", corner -> Y.tripped(corner).get("vout"));
        row(
                "OVLO hysteresis, MAX1582",
                VOLT,
                "2V",
                corner -> PLAIN.tripped(corner).get("vout") - PLAIN.release(corner));
        row(
                "OVLO hysteresis, MAX1582Y",
                VOLT,
                "1.3V",
                corner -> Y.tripped(corner).get("vout") - Y.release(corner));
        outputBias("OUT1 bias current at 26 V, MAX1582", PLAIN, "20uA 40uA 65uA", 26, shutDown);
        outputBias("OUT1 bias current at 16 V, MAX1582Y", Y, "20uA 40uA 65uA", 16, shutDown);
        row("OUT1 bias current in shutdown", AMPERE, "- 0.01uA 1uA").notModelled(LEAKAGE);
        row(
                "Lowest output: 3.6 V less the diode",
                VOLT,
                "3.2V",
                corner -> PLAIN.off(corner, "").get("vout"));
        row("Highest output, MAX1582", VOLT, "- - 25.5V").worksAt(PLAIN::reaches, 30);
        row("Highest output, MAX1582Y", VOLT, "- - 17V").worksAt(Y::reaches, 20);

        row("CS with CTRL at 1 V", VOLT, "95mV 100mV 106mV", corner -> PLAIN.cs(corner, "pins.CTRL=1V"));
        row("CS clamp (text)", VOLT, "162mV", corner -> PLAIN.clampAt(corner, 25));
        row("CS bias current", AMPERE, "- 0.01uA 1uA").notModelled(LEAKAGE);
        row("CTRL input resistance", OHM, "290k 500k 780k").notModelled(LEAKAGE);
        transconductance(PLAIN, 22e-9);
        row(
                "Frequency",
                HERTZ,
                "0.8MHz 1MHz 1.25MHz",
                corner -> PLAIN.on(corner, "").get("switch-frequency"));
        duty(PLAIN, "91% 94% -", "strings.leds=5 strings.forward-voltage=3.75V");
        powerSwitch(PLAIN, "- 1.5 2.25", "450mA 650mA 950mA");

        row("OUT1 to OUT2 on-resistance", OHM, "2.5", corner -> bypassOhms(corner, "EN1", 2, 2));
        row("OUT2 to CS on-resistance", OHM, "2.5", corner -> bypassOhms(corner, "EN2", 1, 4));
        row("OUT1 to OUT2 leakage", AMPERE, "0.05uA").notModelled(SWITCH_LEAKAGE);
        row("OUT2 to CS leakage", AMPERE, "0.05uA").notModelled(SWITCH_LEAKAGE);
        row("EN1 and EN2 high level", VOLT, "1.6V - -")
                .worksAt(
                        (corner, volts) -> Stream.of("EN1", "EN2")
                                .allMatch(pin ->
                                        Lab.state("soft-start").test(Lab.set(PLAIN.off(corner, ""), pin, volts))),
                        0.6);
        row("EN1 and EN2 low level", VOLT, "- - 0.6V")
                .worksAt(
                        (corner, volts) -> Lab.state("off")
                                .test(Lab.set(Lab.set(PLAIN.on(corner, ""), "EN1", volts), "EN2", volts)),
                        1.6);
        row("EN1 and EN2 leakage", AMPERE, "- 0.02uA 1uA").notModelled(LEAKAGE);
        row("Soft-start with 22 nF (text)", SECOND, "5.5ms", PLAIN::timeToSwitch);
        row("PWM on CTRL (text)", HERTZ, "200Hz - 200kHz").worksAt(PLAIN::dimsAt, 180, 220e3);
    }

    /** What the output has over CS and the lit display, whose LEDs drop 3.2 V each at this board's 20 mA. */
    private static double bypassOhms(Corner corner, String darkPin, int litString, int litLeds) {
        Rig rig = PLAIN.on(corner, "pins." + darkPin + "=low");
        return (rig.get("vout") - rig.get("string1.voltage") - litLeds * 3.2)
                / rig.get("string" + litString + ".current");
    }
}
