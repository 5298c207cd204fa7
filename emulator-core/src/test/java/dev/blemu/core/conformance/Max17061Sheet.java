package dev.blemu.core.conformance;

import static dev.blemu.core.value.Unit.AMPERE;
import static dev.blemu.core.value.Unit.CELSIUS;
import static dev.blemu.core.value.Unit.HENRY;
import static dev.blemu.core.value.Unit.HERTZ;
import static dev.blemu.core.value.Unit.NUMBER;
import static dev.blemu.core.value.Unit.OHM;
import static dev.blemu.core.value.Unit.RATIO;
import static dev.blemu.core.value.Unit.SECOND;
import static dev.blemu.core.value.Unit.VOLT;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.check.DesignCheck;
import dev.blemu.core.check.Finding;
import dev.blemu.core.chip.Criterion;
import dev.blemu.core.spec.Corner;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

final class Max17061Sheet extends Sheet {
    private static final String EXAMPLE =
            "supply=7V strings.forward-voltage=3.5275V strings.rated-current=25mA strings.spread=0 ";
    private static final String EXAMPLE_DCM = EXAMPLE + "inductor=4.7uH pins.OSC=open";
    private static final String AT_85 = "Scaled from the model's efficiency to the 85 % that the example estimates";

    Max17061Sheet() {
        super(
                "MAX17061",
                "The table for 0 °C to 85 °C. The one for −40 °C repeats its rows with a few wider limits, which are not modelled:\nno parameter drifts with temperature.");
        supply();
        boost();
        currents();
        protections();
        dimming();
        examples();
    }

    private void supply() {
        for (String range : List.of("4.5V - 5.5V", "5.5V - 26V")) {
            row("IN range, VCC " + (range.startsWith("4.5") ? "tied to IN" : "open"), VOLT, range)
                    .worksAt((corner, volts) ->
                            on(corner, "ov-top=2M supply=" + volts).read("fault") == 0x08);
        }
        row(
                "IN current, enabled",
                AMPERE,
                "- 1.24mA 2mA",
                corner -> chipAmps(off(corner, "").write("control", 0x05)));
        row("IN current, disabled", AMPERE, "- - 10uA", corner -> chipAmps(off(corner, "")))
                .assumed("The typical value; `input-current` adds the OV divider's 5 µA");
        row("VCC, enabled", VOLT, "4.7V 5V 5.3V", corner -> on(corner, "").get("VCC"));
        row("VCC, disabled", VOLT, "3.9V 4.35V 4.8V", corner -> off(corner, "").get("VCC"));
        row("VCC current limit", AMPERE, "15mA 40mA 70mA").notModelled("Nothing can load VCC");
        row("UVLO, rising", VOLT, "4V 4.25V 4.45V", Max17061Sheet::uvlo);
        row(
                "UVLO hysteresis",
                VOLT,
                "85mV",
                corner -> uvlo(corner) - Lab.threshold(on(corner, ""), "IN", 4.3, 4.1, Lab.state("undervoltage")));
        row(
                "Power-on reset (text)",
                VOLT,
                "2.8V",
                corner -> Lab.threshold(
                        off(corner, ""),
                        "IN",
                        3,
                        2.5,
                        rig -> rig.smbus().readByteData(0).status() != BusStatus.OK));
        row(
                        "Start-up (text: 2 × 1.024 ms + 4.2 ms)",
                        SECOND,
                        "6.248ms",
                        corner -> Lab.time(off(corner, "").write("control", 0x05), rig -> rig.peek("fault") == 0x08))
                .note("Timed from the write's stop, 20 µs after its data byte");
    }

    private void boost() {
        row(
                        "LX on-resistance",
                        OHM,
                        "- 0.15 0.3",
                        corner -> Lab.switchOhms(on(corner, "supply=7V inductor=47uH inductor-resistance=5mohm")))
                .within(5)
                .note("From the switch's duty");
        row("LX leakage", AMPERE, "- - 1uA").notModelled(SWITCH_LEAKAGE);
        row("Frequency, OSC to VCC", HERTZ, "0.9MHz 1MHz 1.1MHz", corner -> hertz(corner, "VCC"));
        row("Frequency, OSC open", HERTZ, "675kHz 750kHz 825kHz", corner -> hertz(corner, "open"));
        row("Frequency, OSC to GND", HERTZ, "450kHz 500kHz 550kHz", corner -> hertz(corner, "low"));
        row("OSC high level, below VCC", VOLT, "- - 0.4V")
                .worksAt((corner, volts) -> hertz(corner, belowVcc(corner, volts)) == hertz(corner, "VCC"));
        row("OSC mid level, bottom", VOLT, "1.5V - -")
                .worksAt((corner, volts) -> hertz(corner, volts + "V") == hertz(corner, "open"));
        row("OSC mid level, top, below VCC", VOLT, "2V - -")
                .worksAt((corner, volts) -> hertz(corner, belowVcc(corner, volts)) == hertz(corner, "open"));
        row("OSC low level", VOLT, "- - 0.4V")
                .worksAt((corner, volts) -> hertz(corner, volts + "V") == hertz(corner, "low"));
        row(
                        "Minimum duty, PWM mode",
                        RATIO,
                        "10%",
                        corner -> 1e6
                                * Lab.onTime(on(corner, "strings.count=1 inductor=2.2uH")
                                        .set("IN", "26V")
                                        .pass("1ms")))
                .within(11)
                .note("The model takes the text's 90 ns of on-time");
        row(
                "Minimum duty, skipping",
                RATIO,
                "0%",
                corner -> on(corner, "strings.leds=7")
                        .set("IN", "26V")
                        .pass("1ms")
                        .get("switch-duty"));
        row(
                "Maximum duty",
                RATIO,
                "94% 95.5% 97%",
                corner -> started(
                                corner,
                                "supply=4.5V inductor=1mH inductor-resistance=20 output-capacitor=10nF"
                                        + " pins.OV=0.5V pins.ISET=133k strings.leds=30 strings.forward-voltage=3.4V")
                        .get("switch-duty"));
        row(
                        "LX current limit at 75 % duty",
                        AMPERE, "1.6A 1.9A -", corner -> {
                            Rig rig = started(corner, "supply=8V inductor=3.3uH output-capacitor=100uF");
                            return rig.get("inductor-peak") - 0.0247 * (0.75 - rig.get("switch-duty")) / 0.012;
                        })
                .note("The typical value and the slope with duty are the design procedure's");
        row("SDA and SCL high level", VOLT, "2.1V - -").notModelled("The bus carries bytes, not voltages");
        row("SDA and SCL low level", VOLT, "- - 0.8V").notModelled("The bus carries bytes, not voltages");
        row("PWMI high level", VOLT, "2.1V - -")
                .worksAt((corner, volts) ->
                        Lab.set(off(corner, ""), "PWMI", volts).pass("500ms").get("PWMO") > 3);
        row("PWMI low level", VOLT, "- - 0.8V")
                .worksAt((corner, volts) ->
                        Lab.set(off(corner, "pins.PWMI=high").pass("100ms"), "PWMI", volts)
                                        .pass("500ms")
                                        .get("PWMO")
                                < 0.1);
        row("PWMI leakage", AMPERE, "-0.3uA - 0.3uA").notModelled(LEAKAGE);
        row("ISET and FSET leakage", AMPERE, "- - 1uA").notModelled(LEAKAGE);
        row("OV leakage", AMPERE, "-0.1uA - 0.1uA").notModelled(LEAKAGE);
        row("SDA and SCL bias current", AMPERE, "-1uA - 1uA").notModelled(LEAKAGE);
        row("SDA sink current", AMPERE, "4mA - -").notModelled("The bus carries bytes, not voltages");
        row("OSC leakage", AMPERE, "-3uA - 3uA").notModelled(LEAKAGE);
    }

    private void currents() {
        for (String iset : List.of(
                "VCC:24.5mA 25mA 25.5mA",
                "133k:28.8mA 30mA 31.2mA",
                "200k:19.3mA 20mA 20.7mA",
                "266k:14.4mA 15mA 15.6mA")) {
            String[] parts = iset.split(":", 2);
            row(
                    "Full-scale current, ISET " + parts[0],
                    AMPERE,
                    parts[1],
                    corner -> on(corner, "pins.ISET=" + parts[0]).get("string1.current"));
        }
        row("ISET high level, below VCC", VOLT, "- - 0.4V")
                .worksAt((corner, volts) -> Lab.isNear(
                        on(corner, "pins.ISET=" + belowVcc(corner, volts)).get("string1.current"), 0.025, 0.021));
        row(
                "ISET voltage",
                VOLT,
                "1.166V 1.236V 1.306V",
                corner -> on(corner, "pins.ISET=200k").get("ISET"));
        row("Matching between strings", RATIO, "-1.5% - 1.5%", corner -> {
                    Rig rig = on(corner, "strings.differences.2.forward-voltage=3V");
                    return rig.get("string2.current") / rig.get("string1.current") - 1;
                })
                .assumed("The sinks match exactly")
                .unreached("A corner moves them all alike");
        for (String point : List.of(
                "25:475mV 625mV 910mV", "30:575mV 750mV 1100mV", "20:380mV 500mV 740mV", "15:285mV 375mV 560mV")) {
            String[] parts = point.split(":", 2);
            row(
                    "Lowest FB pin at " + parts[0] + " mA",
                    VOLT,
                    parts[1],
                    corner -> on(corner, "pins.ISET=" + 4e6 / Integer.parseInt(parts[0]))
                            .get("string1.voltage"));
        }
        row(
                        "FB ripple, 20 mA and 1 µF",
                        VOLT,
                        "- 120mV 200mV",
                        corner -> on(corner, "strings.count=8 pins.ISET=200k output-capacitor=1uF")
                                .get("ripple"))
                .typicalWithin(15)
                .unreached("It follows from the circuit, here with eight strings");
        row("FB on-resistance", OHM, "- 17.5 28.4", corner -> {
            Rig starved = started(corner, "strings.leds=15");
            return starved.get("string1.voltage") / starved.get("string1.current");
        });
        row("FB leakage at 26 V", AMPERE, "- - 1uA").notModelled(SWITCH_LEAKAGE);
        row("FB leakage at 45 V", AMPERE, "- 2.5uA 4uA").notModelled(SWITCH_LEAKAGE);
    }

    private void protections() {
        Predicate<Rig> stopped = rig -> rig.get("switch-frequency") == 0;
        ToDoubleFunction<Corner> trip = corner -> Lab.threshold(on(corner, ""), "OV", 1.1, 1.4, stopped);
        row("OV threshold, rising", VOLT, "1.166V 1.236V 1.306V", trip);
        row(
                "OV hysteresis",
                VOLT,
                "60mV",
                corner -> trip.applyAsDouble(corner)
                        - Lab.threshold(on(corner, "").set("OV", "2V"), "OV", 1.2, 1.1, stopped.negate()));
        row("FB short threshold", VOLT, "5.2V 5.6V 6V", corner -> pinAtFault(on(corner, ""), -7));
        row(
                        "FB short threshold, VCC at 4.5 V (text: 1.1 × VCC)",
                        VOLT,
                        "4.95V",
                        corner -> pinAtFault(on(corner, "supply=4.5V"), -7))
                .within(2)
                .note("The table's 5.6 V, scaled with VCC");
        row(
                        "FB open threshold",
                        VOLT,
                        "130mV 175mV 220mV",
                        corner -> pinAtFault(on(corner, "strings.count=1 strings.leds=13"), 12))
                .within(0.5);
        row(
                "OV undervoltage threshold",
                VOLT,
                "48mV 84mV 120mV",
                corner -> Lab.threshold(
                        off(corner, ""),
                        "OV",
                        0.15,
                        0,
                        rig -> rig.write("control", 0x05).read("fault") == 0x01));
        row("Thermal shutdown", CELSIUS, "160C", corner -> dieAt(on(corner, ""), 100, 200, 0x03));
        row(
                "Thermal restart (text: 15 °C lower)",
                CELSIUS,
                "145C",
                corner -> dieAt(on(corner, "").set("ambient", "170C"), 170, 100, 0x00));
        row(
                "Overcurrent timer",
                SECOND,
                "88us 128us 168us",
                corner -> Lab.time(on(corner, "").inject("output-short"), rig -> rig.peek("fault") == 0x05));
        row(
                "FB short timer",
                SECOND,
                "1.7ms 2ms 2.3ms",
                corner ->
                        Lab.time(on(corner, "").inject("led-short string=1 leds=2"), rig -> rig.peek("fault") == 0x18));
    }

    private void dimming() {
        row("PWMO impedance", OHM, "20k 40k 60k", corner -> {
            Rig rig = off(corner, "").set("PWMI", "high").pass("20ms");
            return -0.02 / (1e-6 * Math.log(1 - rig.get("PWMO") / rig.get("VCC")));
        });
        for (String fset :
                List.of("464k:197Hz 200Hz 203Hz", "113k:750Hz 785Hz 820Hz", "65k:1270Hz 1335Hz 1400Hz", "42k:2kHz")) {
            String[] parts = fset.split(":", 2);
            row(
                            "DPWM frequency, FSET " + parts[0],
                            HERTZ,
                            parts[1],
                            corner -> on(corner, "pins.FSET=" + parts[0]).get("dpwm-frequency"))
                    .typicalWithin(1.1)
                    .note("The typical value is the text's formula's");
        }
        row("PWMI frequency", HERTZ, "5kHz 10kHz 100kHz").worksAt((corner, hertz) -> {
            Rig rig = pwm(corner, hertz + " 25%");
            return Lab.isNear(rig.get("duty"), 0.25, 0.01) && rig.warnings().isEmpty();
        });
        row(
                        "PWMI accuracy, in steps",
                        NUMBER,
                        "- - 5",
                        corner -> DoubleStream.of(0.05, 0.33, 0.9)
                                .map(duty ->
                                        Math.abs(pwm(corner, "10kHz " + duty).read("brightness") - 255 * duty))
                                .max()
                                .orElseThrow())
                .unreached("Only rounding to 8 bits is modelled");
        row(
                        "Duty, PWMI at 100 %",
                        RATIO, "98% 100% -", corner -> pwm(corner, "10kHz 100%").get("duty"))
                .unreached("The converter has no error");
        row(
                        "Duty, PWMI at 50 %",
                        RATIO, "48% 50% 52%", corner -> pwm(corner, "10kHz 50%").get("duty"))
                .unreached("The converter has no error");
        row(
                "Duty, PWMI at 0 %",
                RATIO, "2.6% 2.7% 2.8%", corner -> pwm(corner, "10kHz 0%").get("duty"));
        row("SMBus frequency", HERTZ, "10kHz - 100kHz").worksAt((corner, hertz) -> {
            Rig rig = Lab.set(off(corner, ""), "bus-speed", hertz);
            return rig.read("id") == 0x80 && rig.warnings().isEmpty();
        });
        for (String time : List.of(
                "Bus free time:4.7us",
                "START hold time:4us",
                "START setup time:4.7us",
                "STOP setup time:4us",
                "SDA hold time:300ns",
                "SDA setup time:250ns",
                "SCL low period:4.7us",
                "SCL high period:4us")) {
            String[] parts = time.split(":", 2);
            row(parts[0], SECOND, parts[1] + " - -")
                    .notModelled("A host gives the bus bytes and a clock rate, not edges");
        }
    }

    /** The design examples: 4 strings at 25 mA and 35.9 V from 7 V, each at the corner whose frequency it names. */
    private void examples() {
        row("Example: ripple over DC current with 9.34 µH", RATIO, "100%", corner -> {
                    Rig rig = on(corner, EXAMPLE + "inductor=9.34uH");
                    return 2 * halfSwing(rig) / inputAt85(rig);
                })
                .within(3)
                .note(AT_85)
                .note("The text prints 9.44 µH");
        row("Example: least inductor for CCM", HENRY, "6uH", corner -> inductorLimit(EXAMPLE))
                .within(1)
                .note("From `check`");
        row("Example: peak current in CCM", AMPERE, "0.92A", corner -> {
                    Rig rig = on(Corner.MIN, EXAMPLE);
                    return inputAt85(rig) + halfSwing(rig);
                })
                .within(3)
                .note(AT_85);
        row("Example: most inductor for DCM", HENRY, "5.6uH", corner -> inductorLimit(EXAMPLE_DCM))
                .within(2)
                .note("From `check`");
        row("Example: peak current in DCM", AMPERE, "1.47A", corner -> {
                    Rig rig = on(Corner.MIN, EXAMPLE_DCM);
                    return rig.get("inductor-peak") * Math.sqrt(rig.get("efficiency") / 0.85);
                })
                .within(5)
                .note(AT_85);
        row("Example: over-voltage trip", VOLT, "45V", corner -> {
                    Rig rig = on(corner, "strings.leds=14");
                    return rig.get("vout") + rig.get("ripple") / 2;
                })
                .within(1.5)
                .note("The text rounds its own 45.4 V down");
    }

    private static Rig off(Corner corner, String changes) {
        return Lab.rig("max17061-4x10", corner, changes);
    }

    private static Rig on(Corner corner, String changes) {
        return off(corner, changes).start();
    }

    /** At the instant when soft-start ends, before any fault timer has run. */
    private static Rig started(Corner corner, String changes) {
        return Lab.until(off(corner, changes).write("control", 0x05), "running");
    }

    private static Rig pwm(Corner corner, String wave) {
        return off(corner, "")
                .set("PWMI", "pwm " + wave)
                .pass("1s")
                .write("control", 0x03)
                .pass("10ms");
    }

    private static double chipAmps(Rig rig) {
        return rig.get("input-current") - rig.get("vout") / (2.21e6 + 61.9e3);
    }

    private static double uvlo(Corner corner) {
        return Lab.threshold(
                off(corner, "supply=3V").start(),
                "IN",
                3.9,
                4.5,
                Lab.state("undervoltage").negate());
    }

    private static double hertz(Corner corner, String osc) {
        return on(corner, "pins.OSC=" + osc).get("switch-frequency");
    }

    private static String belowVcc(Corner corner, double volts) {
        return (on(corner, "").get("VCC") - volts) + "V";
    }

    /** The voltage at FB1 when its string has been shifted just short of a fault. */
    private static double pinAtFault(Rig rig, double mostVolts) {
        Lab.edge(
                rig, 0, mostVolts, volts -> Lab.shift(rig, 1, volts).pass("5ms").read("fault") != 0x08);
        return rig.get("string1.voltage");
    }

    private static double dieAt(Rig rig, double from, double to, int fault) {
        Lab.threshold(rig, "ambient", from, to, each -> each.peek("fault") == fault);
        return rig.get("die-temperature");
    }

    /** How far the inductor's peak lies over its mean, in CCM. */
    private static double halfSwing(Rig rig) {
        return rig.get("inductor-peak") - rig.get("input-current");
    }

    private static double inputAt85(Rig rig) {
        return rig.get("input-current") * rig.get("efficiency") / 0.85;
    }

    private static double inductorLimit(String changes) {
        return DesignCheck.of(Lab.board("max17061-4x10", changes)).stream()
                .map(Finding::criterion)
                .filter(criterion -> criterion.rule().equals("inductor"))
                .mapToDouble(criterion -> ((Criterion.Bounded) criterion).limit())
                .findFirst()
                .orElseThrow();
    }
}
