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
import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bench.Master;
import dev.blemu.core.bench.Rig;
import dev.blemu.core.bus.Message;
import dev.blemu.core.chip.Criterion;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

final class Max17061Sheet extends Sheet {
    private static final String EXAMPLE =
            "supply=7V strings.forward-voltage=3.5275V strings.rated-current=25mA strings.spread=0 ";
    private static final String EXAMPLE_DCM = EXAMPLE + "inductor=4.7uH pins.OSC=open";
    private static final String OWN_EFFICIENCY = "The example estimates 85 % efficiency, and the model has more";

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
        row("IN range, VCC tied to IN", VOLT, "4.5V - 5.5V")
                .worksAt(
                        (corner, volts) -> {
                            Rig rig = on(corner, "ov-top=2M pins.VCC=IN supply=" + volts);
                            return rig.read("fault") == 0x08 && rig.get("VCC") == volts && Lab.passesSupplyRule(rig);
                        },
                        3.9,
                        5.8);
        row("IN range, VCC open", VOLT, "5.5V - 26V")
                .worksAt(
                        (corner, volts) -> {
                            Rig rig = on(corner, "ov-top=2M supply=" + volts);
                            return rig.read("fault") == 0x08 && rig.get("VCC") < volts && Lab.passesSupplyRule(rig);
                        },
                        4.6,
                        27);
        row(
                        "IN current, enabled",
                        AMPERE,
                        "- 1.24mA 2mA",
                        corner -> on(corner, "").set("OV", "2V").pass("200us").get("input-current"))
                .note("On a running chip whose switch OV has stopped");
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
                corner -> uvlo(corner)
                        - Lab.threshold(
                                on(corner, ""),
                                "IN",
                                4.3,
                                4.1,
                                Lab.state("undervoltage").and(rig -> rig.get("light") == 0)));
        row(
                "Power-on reset (text)",
                VOLT,
                "2.8V",
                corner -> Lab.threshold(
                        off(corner, "").write("brightness", 0x40),
                        "IN",
                        3,
                        2.5,
                        rig -> rig.set("IN", "12V").read("brightness") == 0xFF));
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
                .worksAt((corner, volts) -> hertz(corner, belowVcc(corner, volts)) == hertz(corner, "VCC"), 2.5);
        row("OSC mid level, bottom", VOLT, "1.5V - -")
                .worksAt((corner, volts) -> hertz(corner, volts + "V") == hertz(corner, "open"), 0.4);
        row("OSC mid level, top, below VCC", VOLT, "2V - -")
                .worksAt((corner, volts) -> hertz(corner, belowVcc(corner, volts)) == hertz(corner, "open"), 0.4);
        row("OSC low level", VOLT, "- - 0.4V")
                .worksAt((corner, volts) -> hertz(corner, volts + "V") == hertz(corner, "low"), 1.5);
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
        row("Minimum duty, skipping", RATIO, "0%")
                .worksAt(
                        (corner, duty) -> {
                            // The supply is raised until the output needs no more than this duty, and 0.5 %.
                            Rig rig = on(corner, "strings.leds=7");
                            double supply = (rig.get("vout") + 0.4) * (1 - duty - 0.005);
                            return Lab.skips(Lab.set(rig, "IN", supply).pass("1ms"), hertz(corner, "VCC"), 90e-9);
                        },
                        0.2)
                .note("With IN just under the output, pulses of 90 ns come at less than half the oscillator's rate");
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
        row("SDA and SCL high level", VOLT, "2.1V - -").notModelled("The wires are either low or high");
        row("SDA and SCL low level", VOLT, "- - 0.8V").notModelled("The wires are either low or high");
        row("PWMI high level", VOLT, "2.1V - -")
                .worksAt(
                        (corner, volts) -> Lab.set(pwm(corner, "10kHz 0%"), "PWMI", volts)
                                        .pass("500ms")
                                        .get("duty")
                                > 0.97,
                        0.8);
        row("PWMI low level", VOLT, "- - 0.8V")
                .worksAt(
                        (corner, volts) -> Lab.set(pwm(corner, "10kHz 100%"), "PWMI", volts)
                                        .pass("500ms")
                                        .get("duty")
                                < 0.03,
                        2.1);
        row("PWMI leakage", AMPERE, "-0.3uA - 0.3uA").notModelled(LEAKAGE);
        row("ISET and FSET leakage", AMPERE, "- - 1uA").notModelled(LEAKAGE);
        row("OV leakage", AMPERE, "-0.1uA - 0.1uA").notModelled(LEAKAGE);
        row("SDA and SCL bias current", AMPERE, "-1uA - 1uA").notModelled(LEAKAGE);
        row("SDA sink current", AMPERE, "4mA - -").notModelled("The wires are either low or high");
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
                .worksAt(
                        (corner, volts) -> Lab.isNear(
                                on(corner, "pins.ISET=" + belowVcc(corner, volts))
                                        .get("string1.current"),
                                0.025,
                                0.021),
                        4);
        row(
                "ISET voltage",
                VOLT,
                "1.166V 1.236V 1.306V",
                corner -> on(corner, "pins.ISET=200k").get("ISET"));
        row("Matching between strings", RATIO, "- - 1.5%", corner -> {
                    Rig rig = on(corner, "");
                    return 1 - rig.get("string2.current") / rig.get("string1.current");
                })
                .note("Either way. At `max`, string 2 has less than the others");
        for (String point : List.of(
                "25:475mV 625mV 910mV", "30:575mV 750mV 1100mV", "20:380mV 500mV 740mV", "15:285mV 375mV 560mV")) {
            String[] parts = point.split(":", 2);
            row(
                    "Lowest FB pin at " + parts[0] + " mA",
                    VOLT,
                    parts[1],
                    corner -> Lab.shift(on(corner, "pins.ISET=" + 4e6 / Integer.parseInt(parts[0])), 3, 1.5)
                            .pass("5ms")
                            .get("string3.voltage"));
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
        row(
                        "OV undervoltage threshold, running",
                        VOLT,
                        "48mV 84mV 120mV",
                        corner -> Lab.threshold(
                                on(corner, ""),
                                "OV",
                                0.15,
                                0,
                                rig -> rig.pass("1ms").read("fault") == 0x01))
                .assumed("The table names it a global fail, and the text describes only the check at start-up");
        row(
                "Thermal shutdown",
                CELSIUS,
                "160C",
                corner -> dieAt(on(corner, ""), 100, 200, rig -> rig.peek("fault") == 0x03 && rig.get("light") == 0));
        row(
                "Thermal restart (text: 15 °C lower)",
                CELSIUS,
                "145C",
                corner -> dieAt(on(corner, "").set("ambient", "170C"), 170, 100, Max17061Sheet::restarts));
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
            Rig rig = pwm(corner, "10kHz 0%").set("PWMI", "high").pass("20ms");
            return -0.02 / (1e-6 * Math.log(1 - rig.get("PWMO") / rig.get("VCC")));
        });
        for (String fset :
                List.of("464k:197Hz 200Hz 203Hz", "113k:750Hz 785Hz 820Hz", "65k:1270Hz 1335Hz 1400Hz", "42k:2kHz")) {
            String[] parts = fset.split(":", 2);
            row(
                            "DPWM frequency, FSET " + parts[0],
                            HERTZ,
                            parts[1],
                            corner -> dpwmHertz(on(corner, "pins.FSET=" + parts[0])))
                    .typicalWithin(1.1)
                    .note("The typical value is the text's formula's");
        }
        row("PWMI frequency", HERTZ, "5kHz 10kHz 100kHz")
                .worksAt(
                        (corner, hertz) -> {
                            Rig rig = pwm(corner, hertz + " 25%");
                            return Math.abs(rig.get("duty") - 0.25) < 0.02
                                    && rig.warnings().isEmpty();
                        },
                        4e3,
                        110e3);
        row(
                        "PWMI accuracy, in steps",
                        NUMBER,
                        "- - 5",
                        corner -> DoubleStream.of(0.05, 0.2001, 0.9)
                                .map(duty ->
                                        Math.abs(pwm(corner, "10kHz " + duty).read("brightness") - 255 * duty))
                                .max()
                                .orElseThrow())
                .within(1)
                .note("An offset, with the rounding to 8 bits");
        row(
                        "Duty, PWMI at 100 %",
                        RATIO, "98% 100% -", corner -> pwm(corner, "10kHz 100%").get("duty"))
                .within(0.6)
                .note("To the nearest code within the limit");
        row(
                        "Duty, PWMI at 50 %",
                        RATIO, "48% 50% 52%", corner -> pwm(corner, "10kHz 50%").get("duty"))
                .within(0.6)
                .note("To the nearest code within the limit");
        row(
                "Duty, PWMI at 0 %",
                RATIO, "2.6% 2.7% 2.8%", corner -> pwm(corner, "10kHz 0%").get("duty"));
        row("SMBus frequency", HERTZ, "10kHz - 100kHz")
                .worksAt(
                        (corner, hertz) -> {
                            Rig rig = Lab.set(off(corner, ""), "bus-speed", hertz);
                            return rig.read("id") == 0x80 && rig.warnings().isEmpty();
                        },
                        9e3,
                        110e3);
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
                    .worksAt(
                            (corner, seconds) -> {
                                Rig rig = off(corner, "");
                                Master master = new Master(rig.bench).with(parts[0], Math.round(seconds * 1e9));
                                List<Message> read =
                                        List.of(Message.write(Rig.ADDRESS, List.of(3)), Message.read(Rig.ADDRESS, 1));
                                return master.asEdges(read).equals(master.asEdges(read))
                                        && rig.warnings().isEmpty();
                            },
                            Values.quantity(parts[1], SECOND) - 1e-9)
                    .note("A master that drives SCL and SDA is warned below it");
        }
    }

    /** The design examples: 4 strings at 25 mA and 35.9 V from 7 V, each at the corner whose frequency it names. */
    private void examples() {
        row(
                        "Example: least inductor for CCM",
                        HENRY,
                        "6uH",
                        corner ->
                                checked(EXAMPLE + "inductor=5.7uH", "inductor").limit())
                .within(1)
                .note("From `check`");
        row("Example: ripple current in CCM", AMPERE, "0.626A", corner -> {
                    Rig rig = on(Corner.MIN, EXAMPLE);
                    return 2 * (rig.get("inductor-peak") - rig.get("input-current"));
                })
                .within(2)
                .note("Twice the example's second term");
        row(
                        "Example: input current in CCM",
                        AMPERE,
                        "0.603A",
                        corner -> on(corner, EXAMPLE).get("input-current"))
                .within(10)
                .note(OWN_EFFICIENCY);
        row(
                        "Example: peak current in CCM",
                        AMPERE,
                        "0.92A",
                        corner -> checked(EXAMPLE + "inductor-rating=0.5A", "inductor-rating")
                                .value())
                .note("From `check`");
        row(
                        "Example: most inductor for DCM",
                        HENRY,
                        "5.6uH",
                        corner -> checked(EXAMPLE_DCM, "inductor").limit())
                .within(3)
                .note("From `check`, which shows its worst corner");
        row(
                        "Example: peak current in DCM",
                        AMPERE,
                        "1.47A",
                        corner -> checked(EXAMPLE_DCM + " inductor-rating=0.5A", "inductor-rating")
                                .value())
                .note("From `check`");
        row(
                        "Example: peak current in DCM, in a run",
                        AMPERE,
                        "1.47A",
                        corner -> on(Corner.MIN, EXAMPLE_DCM).get("inductor-peak"))
                .within(8)
                .note(OWN_EFFICIENCY);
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

    /** In the last stair of soft-start, which has the full current limit, and before any string is judged. */
    private static Rig started(Corner corner, String changes) {
        return Lab.until(off(corner, changes).write("control", 0x05), "soft-start")
                .pass("4.199ms");
    }

    private static Rig pwm(Corner corner, String wave) {
        return off(corner, "").set("PWMI", "pwm " + wave).write("control", 0x03).pass("1s");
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

    private static double dieAt(Rig rig, double from, double to, Predicate<Rig> shows) {
        Lab.threshold(rig, "ambient", from, to, shows);
        return rig.get("die-temperature");
    }

    /** Looks ahead without moving the bench, so that the die's temperature stays as it is. */
    private static boolean restarts(Rig rig) {
        Snapshot before = rig.bench.snapshot();
        boolean lit = rig.pass("10ms").get("light") > 0.9 && rig.peek("fault") == 0x08;
        rig.bench.restore(before);
        return lit;
    }

    /** Times ten periods of the wave that chops the LED current. */
    private static double dpwmHertz(Rig rig) {
        rig.write("brightness", 0x80);
        List<Long> rises = new ArrayList<>();
        for (double before = 1; rises.size() <= 10; rig.pass("1us")) {
            double level = rig.get("DPWM");
            if (level > before) {
                rises.add(rig.bench.now());
            }
            before = level;
            assertThat(rig.bench.now()).isLessThan(Nanos.SECOND);
        }
        return 10 / Nanos.seconds(rises.get(10) - rises.get(0));
    }

    private static Criterion.Bounded checked(String changes, String rule) {
        return (Criterion.Bounded)
                Lab.finding(Lab.board("max17061-4x10", changes), rule).criterion();
    }
}
