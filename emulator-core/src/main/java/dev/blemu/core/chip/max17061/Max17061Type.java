package dev.blemu.core.chip.max17061;

import dev.blemu.core.bus.SmbusTarget;
import dev.blemu.core.chip.ChipType;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.Output;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.signal.PinRule;
import dev.blemu.core.spec.Reading;
import dev.blemu.core.value.Unit;
import dev.blemu.core.warning.Mistake;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** The MAX17061 as a board sees it: its pins, its external parts, and the open points of its data sheet. */
public final class Max17061Type {
    static final int CHANNELS = 8;
    static final String RAIL = "VCC";
    static final Output VCC = new Output(RAIL, Output.Kind.REGULATOR, config -> Specs.VCC_ACTIVE.typ());

    private static final PinRule BELOW_VCC =
            PinRule.absoluteMaximum(Specs.VCC_RATING.typ() + 0.3).andAbove(RAIL, 0.3);

    static final Pin IN = Pin.of("IN", Pin.Kind.SUPPLY, "12V", "Supply", PinRule.absoluteMaximum(28));
    static final Pin PWMI = Pin.of(
            "PWMI",
            Pin.Kind.LOGIC,
            "low",
            "Brightness input in PWM and DPST mode",
            PinRule.absoluteMaximum(Specs.VCC_RATING.typ()),
            PinRule.undefinedBetween(Specs.LOGIC_LOW.typ(), Specs.LOGIC_HIGH.typ()),
            PinRule.frequency(Specs.PWMI_FREQUENCY.min(), Specs.PWMI_FREQUENCY.max(), Mistake.PWMI_FREQUENCY));
    static final Pin ISET = Pin.of(
                    "ISET",
                    Pin.Kind.STRAP,
                    RAIL,
                    "Full-scale current: a resistor, or VCC for 25 mA",
                    BELOW_VCC,
                    PinRule.resistor(Specs.ISET_OHMS.min(), Specs.ISET_OHMS.max())
                            .orPreset(),
                    PinRule.undefinedBetween(
                            Specs.ISET_VOLTAGE.typ(), Specs.VCC_ACTIVE.typ() - Specs.STRAP_MARGIN.typ()))
            .tiesTo(RAIL);
    static final Pin FSET = Pin.of(
                    "FSET",
                    Pin.Kind.STRAP,
                    "464k",
                    "DPWM frequency: a resistor",
                    BELOW_VCC,
                    PinRule.resistor(Specs.FSET_OHMS.min(), Specs.FSET_OHMS.max()))
            .tiesTo(RAIL);
    static final Pin OSC = Pin.of(
                    "OSC",
                    Pin.Kind.STRAP,
                    RAIL,
                    "Switching frequency: VCC for 1 MHz, open for 750 kHz, low for 500 kHz",
                    BELOW_VCC,
                    PinRule.undefinedBetween(Specs.STRAP_MARGIN.typ(), Specs.OSC_MID_BOTTOM.typ()),
                    PinRule.undefinedBetween(
                            Specs.VCC_ACTIVE.typ() - Specs.OSC_MID_TOP.typ(),
                            Specs.VCC_ACTIVE.typ() - Specs.STRAP_MARGIN.typ()))
            .tiesTo(RAIL);
    static final Pin OV = Pin.of(
            "OV",
            Pin.Kind.ANALOG,
            "open",
            "Over-voltage sense: the divider's tap while open, or a forced voltage",
            BELOW_VCC);

    static final Component OV_TOP =
            Component.of("ov-top", Unit.OHM, 1e3, 1e8, "The divider's resistor from the output to OV");
    static final Component OV_BOTTOM =
            Component.of("ov-bottom", Unit.OHM, 100, 1e7, "The divider's resistor from OV to ground");
    static final Component PWMO_CAPACITOR = Component.of(
                    "pwmo-capacitor", Unit.FARAD, 1e-9, 1e-4, "The PWM filter's capacitor")
            .wise(1e-7, 1e-5)
            .orElse(1e-6);
    private static final Component CCV_CAPACITOR = Component.of(
                    "ccv-capacitor", Unit.FARAD, 1e-10, 1e-5, "The compensation capacitor")
            .withoutEffect(Component.IDEAL_LOOP);
    private static final Component CCV_RESISTOR = Component.of(
                    "ccv-resistor", Unit.OHM, 0, 1e7, "The compensation resistor")
            .withoutEffect(Component.IDEAL_LOOP);
    static final Component VENDOR = Component.count("vendor", 15, "The id register's manufacturer field")
            .orElse(0);
    static final Component REVISION =
            Component.count("revision", 7, "The id register's revision field").orElse(0);

    static final Reading DUTY_LAW = new Reading(
            "duty-law",
            "floor",
            "linear",
            "The duty is the level but at least 2.7 %, or SMBus codes span 2.7 % to 100 %");
    static final Reading DPST_READBACK = new Reading(
            "dpst-readback", "live", "written", "In DPST mode, brightness reads the product, or the last code written");
    static final Reading DPST_START = new Reading(
            "dpst-start", "preset", "pin", "In DPST mode, the PWM filter starts at 100 %, or at the pin's duty");
    static final Reading CHANNEL_BITS =
            new Reading("channel-bits", "cumulative", "exclusive", "Two or more faulted strings read 0x30, or 0x20");
    static final Reading RESTART =
            new Reading("restart", "toggle", "rewrite", "A latched chip needs BL_CTL 0 and then 1, or only 1");
    static final Reading THERMAL_BIT = new Reading(
            "thermal-bit",
            "clears",
            "sticky",
            "The restart after cooling clears THRM_SHDN, or it stays until BL_CTL is toggled");

    public static final ChipType TYPE = new ChipType(
            "MAX17061",
            IN,
            List.of(PWMI, ISET, FSET, OSC, OV),
            List.of(VCC, Output.driven("PWMO", Specs.VCC_ACTIVE.typ())),
            new ChipType.HostPins(List.of(PWMI.name()), List.of(PWMI.name())),
            OptionalInt.of(Registers.ADDRESS),
            List.of(
                    Component.INDUCTOR.wise(2.2e-6, 47e-6),
                    Component.INDUCTOR_RESISTANCE.orElse(0.08),
                    Component.OUTPUT_CAPACITOR.wise(1e-6, 47e-6),
                    Component.DIODE_DROP,
                    OV_TOP,
                    OV_BOTTOM,
                    PWMO_CAPACITOR,
                    Component.THERMAL_RESISTANCE.orElse(Specs.THETA_JA.typ()),
                    VENDOR,
                    REVISION,
                    CCV_CAPACITOR,
                    CCV_RESISTOR),
            CHANNELS,
            List.of(
                    DUTY_LAW,
                    DPST_READBACK,
                    DPST_START,
                    CHANNEL_BITS,
                    RESTART,
                    THERMAL_BIT,
                    SmbusTarget.UNKNOWN_REGISTER,
                    SmbusTarget.READONLY_WRITE),
            config -> Optional.empty(),
            Procedure::of,
            Max17061::new);

    private Max17061Type() {}
}
