package dev.blemu.core.chip.maxim;

import dev.blemu.core.chip.ChipType;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.dimming.PwmAverager;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.signal.PinRule;
import dev.blemu.core.spec.Spec;
import dev.blemu.core.value.Unit;
import dev.blemu.core.warning.Mistake;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** What the six parts have in common on a board. */
final class Family {
    static final Component SENSE_RESISTOR = Component.of(
                    "sense-resistor", Unit.OHM, 0.5, 1000, "RSENSE, from CS to ground")
            .wise(5, 100);
    static final Component COMP_CAPACITOR = Component.of(
                    "comp-capacitor", Unit.FARAD, 1e-9, 1e-5, "CCOMP, which sets soft-start and filters PWM")
            .wise(1e-8, 1e-6);

    private static final Component COMP_RESISTOR = Component.of(
                    "comp-resistor", Unit.OHM, 0, 1e7, "RCOMP, in series with CCOMP for phase margin")
            .withoutEffect(Component.IDEAL_LOOP);
    static final Component INDUCTOR = Component.INDUCTOR.wise(10e-6, 47e-6);

    static final Spec AMBIENT = Spec.row("Absolute Maximum Ratings, operating range", Unit.CELSIUS, -40, 25, 85);
    static final Spec JUNCTION = Spec.row("Absolute Maximum Ratings, junction", Unit.CELSIUS, 150);
    static final Spec LED_LEAKAGE = Spec.row("Shutdown", Unit.AMPERE, 1e-6);
    static final Spec LED_GLOW =
            Spec.assumed("a backlight glows visibly at half a percent of 20 mA", Unit.AMPERE, 100e-6);
    static final Spec OUTPUT_OVER_COMP = Spec.row("Capacitor Selection", Unit.NUMBER, 10);

    static final Spec COMP_SWITCHING = Spec.row("Soft-Start: COMP where switching begins", Unit.VOLT, 1.25);
    static final Spec COMP_FULL = Spec.row("Soft-Start: COMP for the maximum duty", Unit.VOLT, 2.25);
    static final Spec EDGE_TIME = Spec.assumed("not stated; usual for a 40 V integrated switch", Unit.SECOND, 10e-9);
    static final Spec LOOP_TIME =
            Spec.assumed("the output capacitor is small, so the output follows COMP at once", Unit.SECOND, 5e-6);

    /** PWM Dimming Control, in all three data sheets. */
    static final PinRule CTRL_FREQUENCY = PinRule.frequency(200, 200e3, Mistake.CTRL_FREQUENCY);

    private Family() {}

    /** A CTRL pin that also shuts the part down: under 100 mV is off, and dimming starts at 240 mV. */
    static Pin dualModeCtrl(PinRule rating) {
        return Pin.of(
                "CTRL",
                Pin.Kind.ANALOG,
                "low",
                "Brightness, as a voltage or as PWM; held low, it shuts the LEDs down",
                rating,
                PinRule.undefinedBetween(0.1, 0.24),
                CTRL_FREQUENCY);
    }

    static ChipType type(String part, Variant variant, Spec thetaJa) {
        boolean displays = variant.shutdown().isEmpty();
        List<Pin> pins = new ArrayList<>(List.of(variant.ctrl()));
        pins.addAll(displays ? Max1582.ENABLES : List.of());
        variant.bias().ifPresent(rails -> pins.add(BiasRails.ONBIAS));
        return new ChipType(
                part,
                variant.supply(),
                List.copyOf(pins),
                variant.bias().map(BiasRails::outputs).orElse(List.of()),
                new ChipType.HostPins(
                        pins.stream().map(Pin::name).toList(),
                        List.of(variant.ctrl().name())),
                OptionalInt.empty(),
                List.of(
                        INDUCTOR,
                        Component.INDUCTOR_RESISTANCE.orElse(0.5),
                        Component.OUTPUT_CAPACITOR.wise(47e-9, 2.2e-6),
                        Component.DIODE_DROP,
                        SENSE_RESISTOR,
                        COMP_CAPACITOR,
                        COMP_RESISTOR,
                        Component.THERMAL_RESISTANCE.orElse(thetaJa.typ())),
                displays ? 2 : 1,
                List.of(),
                config -> Optional.empty(),
                conditions -> Procedure.of(variant, conditions),
                (config, context) -> new PwmAverager(new MaximBoost(variant, config, context), config, context));
    }
}
