package dev.blemu.core.chip.lt3596;

import dev.blemu.core.chip.ChipType;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.Output;
import dev.blemu.core.chip.dimming.PwmAverager;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.signal.PinRule;
import dev.blemu.core.value.Unit;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The LT3596 as a board sees it: its pins and its external parts. */
public final class Lt3596Type {
    static final int CHANNELS = 3;
    static final String RAIL = "VREF";
    static final String FAULT = "FAULT";
    static final String OUTPUT = "VOUT";
    private static final PinRule LOGIC = PinRule.undefinedBetween(Specs.LOGIC_LOW.typ(), Specs.LOGIC_HIGH.typ());
    private static final PinRule TO_3_VOLTS = PinRule.absoluteMaximum(3);
    private static final PinRule TO_6_VOLTS = PinRule.absoluteMaximum(6);

    static final Pin VIN = Pin.of(
                    "VIN", Pin.Kind.SUPPLY, "48V", "Supply", PinRule.absoluteMaximum(Specs.SUPPLY_RATING.typ()))
            .alias("IN");
    static final Pin EN = Pin.of(
                    "EN",
                    Pin.Kind.ANALOG,
                    "open",
                    "Enable and undervoltage lockout; while open, its divider sets it",
                    PinRule.absoluteMaximum(Specs.SUPPLY_RATING.typ()),
                    PinRule.undefinedBetween(Specs.UVLO.min(), Specs.UVLO.max()))
            .alias("EN/UVLO", "UVLO");
    static final List<Pin> PWM =
            each(number -> Pin.of("PWM" + number, Pin.Kind.LOGIC, "high", "Gates string " + number, TO_6_VOLTS, LOGIC)
                    .tiesTo(RAIL));
    static final List<Pin> CTRL = each(number -> Pin.of(
                    "CTRL" + number,
                    Pin.Kind.ANALOG,
                    RAIL,
                    "Scales string " + number + " below 1 V",
                    TO_6_VOLTS,
                    PinRule.notOpen("tied to VREF"))
            .tiesTo(RAIL));
    static final List<Pin> ISET = each(number -> Pin.of(
            "ISET" + number,
            Pin.Kind.STRAP,
            "20k",
            "Full-scale current of string " + number + ": a resistor",
            TO_3_VOLTS,
            PinRule.resistor(Specs.ISET_OHMS.min(), Specs.ISET_OHMS.max())));
    static final Pin CTRLM = Pin.of(
                    "CTRLM",
                    Pin.Kind.ANALOG,
                    "open",
                    "Scales all strings below 1 V; while open, its NTC divider sets it",
                    TO_3_VOLTS)
            .tiesTo(RAIL);
    static final Pin TSET = Pin.of(
                    "TSET",
                    Pin.Kind.ANALOG,
                    "open",
                    "The die temperature to derate at; while open, its divider sets it",
                    TO_3_VOLTS)
            .tiesTo(RAIL);
    static final Pin RT = Pin.of(
            "RT",
            Pin.Kind.STRAP,
            "33.2k",
            "Switching frequency: a resistor",
            TO_3_VOLTS,
            PinRule.resistor(Specs.RT_OHMS.min(), Specs.RT_OHMS.max()));
    static final Pin SYNC = Pin.of(
            "SYNC", Pin.Kind.LOGIC, "low", "An external switching clock", TO_6_VOLTS, LOGIC, PinRule.notOpen("low"));
    static final Pin BIAS = Pin.of(
                    "BIAS", Pin.Kind.ANALOG, "5V", "Supply for the internal regulator", PinRule.absoluteMaximum(25))
            .tiesTo(OUTPUT);

    static final Component INDUCTOR = Component.INDUCTOR.wise(100e-6, 470e-6);
    static final Component FB_TOP = resistor("fb-top", "R2 of the FB divider, from the output to FB");
    static final Component FB_BOTTOM = resistor("fb-bottom", "R1 of the FB divider, from FB to ground");
    static final Component FAULT_PULL_UP = Component.of(
                    "fault-pull-up", Unit.VOLT, 0.5, 25, "The voltage that FAULT is pulled up to")
            .orElse(3.3);
    static final Divider EN_DIVIDER =
            new Divider(EN, optional("en-top", "From VIN to EN"), optional("en-bottom", "From EN to ground"));
    static final Divider TSET_DIVIDER = new Divider(
            TSET, optional("tset-top", "From VREF to TSET"), optional("tset-bottom", "From TSET to ground"));
    static final Divider CTRLM_DIVIDER =
            new Divider(CTRLM, optional("ctrlm-top", "From VREF to CTRLM"), NtcNetwork.NTC);

    public static final ChipType TYPE = new ChipType(
            "LT3596",
            VIN,
            Stream.of(List.of(EN), PWM, CTRL, List.of(CTRLM, TSET), ISET, List.of(RT, SYNC, BIAS))
                    .flatMap(List::stream)
                    .toList(),
            List.of(
                    new Output(FAULT, Output.Kind.OPEN_COLLECTOR, config -> config.value(FAULT_PULL_UP)),
                    Output.driven(RAIL, Specs.VREF.typ())),
            new ChipType.HostPins(List.of("EN", "PWM1", "PWM2", "PWM3", FAULT), List.of("PWM1", "PWM2", "PWM3")),
            OptionalInt.empty(),
            Stream.concat(
                            Stream.of(
                                    INDUCTOR,
                                    Component.INDUCTOR_RESISTANCE.orElse(0.3),
                                    Component.OUTPUT_CAPACITOR.wise(4.7e-6, 47e-6),
                                    Component.DIODE_DROP.orElse(0.5),
                                    FB_TOP,
                                    FB_BOTTOM,
                                    FAULT_PULL_UP,
                                    Component.THERMAL_RESISTANCE.orElse(Specs.THETA_JA.typ()),
                                    NtcNetwork.BETA,
                                    NtcNetwork.SERIES,
                                    NtcNetwork.PARALLEL,
                                    NtcNetwork.BOTTOM),
                            dividers().flatMap(divider -> Stream.of(divider.top(), divider.bottom())))
                    .toList(),
            CHANNELS,
            List.of(),
            config -> EN_DIVIDER
                    .problem(config)
                    .or(() -> TSET_DIVIDER.problem(config))
                    .or(() -> CTRLM_DIVIDER.problem(config, NtcNetwork.isFitted(config))),
            Procedure::of,
            (config, context) -> new PwmAverager(new Lt3596(config, context), config, context));

    private Lt3596Type() {}

    private static Stream<Divider> dividers() {
        return Stream.of(EN_DIVIDER, TSET_DIVIDER, CTRLM_DIVIDER);
    }

    private static List<Pin> each(IntFunction<Pin> pin) {
        return IntStream.rangeClosed(1, CHANNELS).mapToObj(pin).toList();
    }

    private static Component resistor(String key, String description) {
        return Component.of(key, Unit.OHM, 100, 1e8, description);
    }

    private static Component optional(String key, String description) {
        return resistor(key, description).orElse(0);
    }
}
