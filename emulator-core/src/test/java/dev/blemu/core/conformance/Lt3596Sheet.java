package dev.blemu.core.conformance;

import static dev.blemu.core.value.Unit.AMPERE;
import static dev.blemu.core.value.Unit.CELSIUS;
import static dev.blemu.core.value.Unit.HERTZ;
import static dev.blemu.core.value.Unit.RATIO;
import static dev.blemu.core.value.Unit.SECOND;
import static dev.blemu.core.value.Unit.VOLT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.value.Values;
import java.util.List;

final class Lt3596Sheet extends Sheet {
    private static final String SLOW = "inductor=470uH pins.RT=220k ";
    private static final String DARK = "pins.PWM1=low pins.PWM2=low pins.PWM3=low ";
    private static final String ONE_LED = "strings.leds=1 fb-top=13k ";

    Lt3596Sheet() {
        super("LT3596", "Limits at 25 °C, unless the row says otherwise.");
        supply();
        buck();
        currents();
        tables();
    }

    private void supply() {
        row("VIN", VOLT, "6V - 55V")
                .worksAt(
                        (corner, volts) -> {
                            Rig rig = on(corner, SLOW + ONE_LED + "supply=" + volts);
                            return Lab.isNear(rig.get("light"), 1, 0.001) && Lab.passesSupplyRule(rig);
                        },
                        5,
                        58);
        row("VIN current, EN at 0.4 V", AMPERE, "- - 2uA", corner -> lockedOut(corner, "pins.EN=0.4V"))
                .assumed("The typical value, which is garbled in the available text");
        row("VIN current, BIAS at 5 V", AMPERE, "- 1.3mA 4mA", corner -> lockedOut(corner, ""));
        row("VIN current, BIAS at 0 V", AMPERE, "- 3mA 5mA", corner -> lockedOut(corner, "pins.BIAS=0V"));
        row(
                "Least BIAS",
                VOLT,
                "- 3V 3.1V",
                corner -> Lab.threshold(
                        off(corner, "pins.EN=1V"),
                        "BIAS",
                        2.9,
                        3.2,
                        rig -> rig.get("input-current") < lockedOut(corner, "pins.BIAS=0V")));
        row("BIAS current, EN at 0.4 V", AMPERE, "- - 2uA").notModelled(LEAKAGE);
        row("BIAS current, BIAS at 5 V", AMPERE, "- 1.4mA 3mA", corner -> {
                    Rig rig = on(corner, DARK + ONE_LED + "pins.BIAS=VOUT");
                    return 48 * rig.get("input-current") * rig.get("efficiency") / rig.get("vout")
                            - rig.get("vout") / (13e3 + 3.93e3);
                })
                .note("It shows where BIAS is tied to the output; any other source for it is ideal");
        row("BIAS current, BIAS at 0 V", AMPERE, "- 70uA 150uA").notModelled(LEAKAGE);
        row(
                        "EN threshold",
                        VOLT,
                        "0.4V - -",
                        corner -> Lab.threshold(off(corner, ""), "EN", 0.3, 0.8, Lab.state("undervoltage")))
                .assumed("The text's 0.4 V is the typical value, and the table's typical 0.7 V the `max` corner");
        row(
                "UVLO, falling",
                VOLT,
                "1.47V 1.51V 1.53V",
                corner -> Lab.threshold(on(corner, ""), "EN", 1.6, 1.4, Lab.state("undervoltage")));
        row("EN current at 1.6 V", AMPERE, "10nA").notModelled(LEAKAGE);
        row("EN current at 1.4 V", AMPERE, "4.25uA 5.1uA 5.75uA", corner -> {
                    String divider = "pins.EN=open en-top=100k en-bottom=10k supply=";
                    double rising = Lab.threshold(off(corner, divider + "15V"), "IN", 16, 18, Lab.state("soft-start"));
                    return (rising
                                    - Lab.threshold(
                                            off(corner, divider + "20V"), "IN", 18, 16, Lab.state("undervoltage")))
                            / 100e3;
                })
                .note("From the hysteresis that it gives a divider");
    }

    private void buck() {
        row(
                "FB regulation",
                VOLT,
                "1.15V 1.21V 1.25V",
                corner -> on(corner, DARK).get("vout") * 3.93 / 103.93);
        row("FB bias current", AMPERE, "- - 200nA").notModelled(LEAKAGE);
        row(
                        "Maximum duty, 200 kHz",
                        RATIO,
                        "90% 99% -",
                        corner -> on(corner, SLOW + "supply=24V").get("switch-duty"))
                .typicalWithin(1.1)
                .note("The off-time that the next row implies leaves 98 %");
        row(
                        "Maximum duty, 1 MHz",
                        RATIO,
                        "80% 90% -",
                        corner -> on(corner, "supply=26V").get("switch-duty"))
                .note("The text's 150 ns of off-time would give 85 %; the table is followed");
        row("Minimum on-time (text)", SECOND, "150ns", corner -> Lab.onTime(on(corner, ONE_LED)));
        row("Switch saturation at 300 mA", VOLT, "330mV", corner -> {
                    Rig rig = on(corner, "inductor-resistance=5mohm");
                    return 48 + 0.5 - (rig.get("vout") + 0.5 + 0.3 * 0.005) / rig.get("switch-duty");
                })
                .within(2)
                .note("From the switch's duty; it scales with the current, like a resistor");
        row(
                "Switch current limit",
                AMPERE,
                "0.8A 1A 1.25A",
                corner -> on(corner, "inductor=3.3uH").get("inductor-peak"));
        row("DA current that stops the oscillator", AMPERE, "500mA 650mA 750mA")
                .notModelled("There is no frequency foldback; the current limit alone holds a short");
        row("Switch leakage", AMPERE, "- - 700nA").notModelled(SWITCH_LEAKAGE);
        row("BOOST current", AMPERE, "3mA").notModelled("The switch's drive is ideal");
        row(
                "Frequency, RT 220k",
                HERTZ,
                "170kHz 200kHz 230kHz",
                corner -> on(corner, SLOW).get("switch-frequency"));
        row(
                "Frequency, RT 33.2k",
                HERTZ,
                "900kHz 1MHz 1.1MHz",
                corner -> on(corner, "").get("switch-frequency"));
        row("SYNC low level", VOLT, "- - 0.4V")
                .worksAt(
                        (corner, volts) -> on(corner, SLOW + "pins.SYNC=pwm_500kHz_50%_" + volts)
                                        .get("switch-frequency")
                                < 240e3,
                        1.6);
        row("SYNC high level", VOLT, "1.6V - -").worksAt((corner, volts) -> follows(corner, "220k", 500e3, volts), 0.4);
        row("SYNC frequency, RT 220k", HERTZ, "240kHz - -")
                .worksAt((corner, hertz) -> follows(corner, "220k", hertz, 3.3), 230e3);
        row("SYNC frequency, RT 47k", HERTZ, "- - 1MHz")
                .worksAt((corner, hertz) -> follows(corner, "47k", hertz, 3.3), 1.1e6);
        row("SYNC bias current", AMPERE, "- - 200nA").notModelled(LEAKAGE);
        row("Soft-start", SECOND, "2.2ms", corner -> {
            Rig rig = off(corner, "pins.EN=high");
            double seconds = Lab.time(rig, Lab.state("running"));
            // Half-way through, the output is about half-way up.
            assertThat(off(corner, "pins.EN=high").pass(seconds / 2 + "s").get("FB") / 1.21)
                    .isBetween(0.4, 0.6);
            return seconds;
        });
        row("VREF", VOLT, "1.96V 2V 2.04V", corner -> on(corner, "").get("VREF"));
        row("VREF current", AMPERE, "200uA - -")
                .notModelled("VREF is an ideal source; `check` holds the dividers to this");
    }

    private void currents() {
        row("ISET voltage", VOLT, "1V", corner -> on(corner, "").get("ISET1"));
        row(
                "TSET for derating at 25 °C",
                VOLT,
                "540mV",
                corner -> Lab.threshold(off(corner, "pins.EN=high"), "TSET", 0.6, 0.5, Lt3596Sheet::isFaulted));
        row("TSET leakage", AMPERE, "- - 200nA").notModelled(LEAKAGE);
        row(
                "LED current, RISET 20k",
                AMPERE,
                "98mA 100mA 102mA",
                corner -> on(corner, "").get("string1.current"));
        row("LED current, over temperature", AMPERE, "97mA 100mA 103mA")
                .notModelled("No parameter drifts with temperature");
        row("Matching between strings", RATIO, "- - 1.5%", corner -> {
                    Rig rig = on(corner, "");
                    return 1 - rig.get("string2.current") / rig.get("string1.current");
                })
                .note("Either way. At `max`, string 2 has less than the others; `typ` leaves out the typical 0.35 %");
        row("Lowest LED pin", VOLT, "1.07V", corner -> on(corner, "").get("string1.voltage"));
        row("Open threshold", VOLT, "0.29V", corner -> pinAtFault(on(corner, "pins.PWM3=low"), 6.25));
        row("Short threshold, from ground", VOLT, "10V - 15V", corner -> pinAtFault(on(corner, ""), -15))
                .note("The typical value is the text's");
        row("Short threshold, from VOUT", VOLT, "1V 1.2V 1.6V", corner -> {
            Rig rig = on(corner, ONE_LED + "supply=12V pins.CTRL1=0.5V");
            double pin = pinAtFault(rig, -2.2);
            return rig.get("vout") - pin;
        });
        row("LED pin leakage", AMPERE, "- - 200nA").notModelled(SWITCH_LEAKAGE);
        row("PWM low level", VOLT, "- - 0.4V")
                .worksAt(
                        (corner, volts) ->
                                Lab.set(on(corner, ""), "PWM1", volts).get("string1.current") == 0,
                        1.6);
        row("PWM high level", VOLT, "1.6V - -")
                .worksAt(
                        (corner, volts) ->
                                Lab.set(on(corner, DARK), "PWM1", volts).get("string1.current") > 0.097,
                        0.4);
        row("PWM bias current", AMPERE, "- - 200nA").notModelled(LEAKAGE);
        for (String pin : List.of("CTRL1", "CTRLM")) {
            row(pin + " for full current", VOLT, "- 1V 1.2V", corner -> {
                        Rig rig = on(corner, "");
                        double full = rig.get("string1.current");
                        return Lab.threshold(
                                rig, pin, 0.9, 1.3, each -> each.pass("1ms").get("string1.current") == full);
                    })
                    .note("The table's 1.2 V is enough for any part, and the text's 1 V for a typical one");
            row(pin + " bias current", AMPERE, "- - 200nA").notModelled(LEAKAGE);
        }
        row(
                "FAULT low level",
                VOLT,
                "0.1V",
                corner -> on(corner, "").inject("led-open string=1").pass("1ms").get("FAULT"));
        row("FAULT leakage", AMPERE, "- - 200nA").notModelled(LEAKAGE);
        row(
                "Mean current, 1 µs pulses at 100 Hz (text)",
                AMPERE,
                "10uA",
                corner -> on(corner, "pins.PWM1=pwm_100Hz_0.01%").get("string1.current"));
    }

    private void tables() {
        for (String line : List.of("20k 100mA", "24.9k 80mA", "33.2k 60mA", "49.9k 40mA", "100k 20mA")) {
            List<String> cells = Values.words(line);
            row(
                    "Table 5: RISET " + cells.get(0),
                    AMPERE,
                    cells.get(1),
                    corner -> on(corner, "pins.ISET1=" + cells.get(0)).get("string1.current"));
        }
        for (String line : List.of("97.6k 85C", "90.9k 100C", "84.5k 115C")) {
            List<String> cells = Values.words(line);
            row("Table 6: TSET divider " + cells.get(0) + " over 49.9k", CELSIUS, cells.get(1), corner -> {
                Rig rig = on(corner, "pins.TSET=open tset-bottom=49.9k tset-top=" + cells.get(0));
                Lab.threshold(rig, "ambient", 70, 130, Lt3596Sheet::isFaulted);
                double celsius = rig.get("die-temperature");
                assertThat(Lab.set(rig, "ambient", celsius + 10).pass("1s").get("light"))
                        .isLessThan(0.9);
                return celsius;
            });
        }
        for (String line : List.of("33.2k 1MHz", "80.6k 500kHz", "220k 200kHz")) {
            List<String> cells = Values.words(line);
            row(
                    "Table 8: RT " + cells.get(0),
                    HERTZ,
                    cells.get(1),
                    corner -> on(corner, "pins.RT=" + cells.get(0)).get("switch-frequency"));
        }
    }

    private static Rig off(Corner corner, String changes) {
        return Lab.rig("lt3596", corner, changes);
    }

    private static Rig on(Corner corner, String changes) {
        return off(corner, "pins.EN=high " + changes).pass("10ms");
    }

    private static boolean isFaulted(Rig rig) {
        return rig.get("FAULT") < 1;
    }

    private static double lockedOut(Corner corner, String changes) {
        return off(corner, "pins.EN=1V " + changes).get("input-current");
    }

    private static boolean follows(Corner corner, String rt, double hertz, double volts) {
        Rig rig = on(corner, "pins.RT=" + rt)
                .set("SYNC", "pwm " + hertz + " 50% " + volts)
                .pass("1ms");
        return Lab.isNear(rig.get("switch-frequency"), hertz, 0.001)
                && rig.warnings().isEmpty();
    }

    /** The voltage at LED1 when its string has been shifted just short of a fault. */
    private static double pinAtFault(Rig rig, double mostVolts) {
        Lab.edge(rig, 0, mostVolts, volts -> isFaulted(Lab.shift(rig, 1, volts).pass("1ms")));
        return rig.get("string1.voltage");
    }
}
