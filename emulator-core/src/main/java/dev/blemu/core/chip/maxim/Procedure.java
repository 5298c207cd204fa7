package dev.blemu.core.chip.maxim;

import static dev.blemu.core.chip.Criterion.Grade.ADVICE;
import static dev.blemu.core.chip.Criterion.Grade.FUNCTION;
import static dev.blemu.core.chip.Criterion.Grade.RATING;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.Conditions;
import dev.blemu.core.chip.Criterion;
import dev.blemu.core.chip.FullLoad;
import dev.blemu.core.chip.PartRules;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.LedChannel;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/** The family's Design Procedure, as rules for a board whose CTRL is at full scale and whose displays are all lit. */
final class Procedure {
    private Procedure() {}

    static List<Criterion> of(Variant variant, Conditions at) {
        ChipConfig config = at.config();
        List<Criterion> rules =
                new ArrayList<>(FullLoad.surroundings(at, variant.limits().supply(), Family.AMBIENT));
        rules.add(FullLoad.usual(at, Family.SENSE_RESISTOR));
        // The MAX1578's page has no such rule; its relatives' is only a guide for it.
        rules.add((variant.bias().isPresent() ? ADVICE : FUNCTION)
                .atLeast(
                        Family.COMP_CAPACITOR.key(),
                        "A tenth of the output capacitor, for a stable loop",
                        Unit.FARAD,
                        config.value(Family.COMP_CAPACITOR),
                        config.value(Component.OUTPUT_CAPACITOR) / Family.OUTPUT_OVER_COMP.typ()));
        rules.add(FullLoad.usual(at, Family.INDUCTOR));
        rules.addAll(shutdown(variant, at));
        if (at.supplyVolts() >= variant.limits().uvlo(at.tolerances()).nextLevel()) {
            rules.addAll(stage(variant, at));
        }
        return rules;
    }

    /** In shutdown the supply still reaches the LEDs, through the inductor and the diode. */
    private static List<Criterion> shutdown(Variant variant, Conditions at) {
        LedChannel channel = new LedChannel();
        new Chain(channel, at.config()).connect(part -> false, Damage.NONE);
        double amps =
                channel.amps(variant.converter(at.config(), at.tolerances()).restVolts(at.supplyVolts()));
        return List.of(
                ADVICE.atMost(
                        "shutdown-current",
                        "Through the LEDs, against the stated leakage",
                        Unit.AMPERE,
                        amps,
                        Family.LED_LEAKAGE.typ()),
                RATING.atMost(
                        "shutdown-current",
                        "Through the LEDs, against what stays dark",
                        Unit.AMPERE,
                        amps,
                        Family.LED_GLOW.typ()));
    }

    private static List<Criterion> stage(Variant variant, Conditions at) {
        ChipConfig config = at.config();
        Tolerances tolerances = at.tolerances();
        double csVolts = variant.clampVolts(at.ambientCelsius(), tolerances);
        double amps = csVolts / config.value(Family.SENSE_RESISTOR);
        DoubleSummaryStatistics displays = config.fittedStrings().stream()
                .mapToDouble(leds -> leds.volts(amps))
                .summaryStatistics();
        LedChannel channel = new LedChannel();
        new Chain(channel, config).connect(part -> false, Damage.NONE);
        double needed = displays.getSum() + csVolts;
        double trip = variant.limits().ovlo().at(tolerances);
        double vout = Math.min(needed, trip);
        FullLoad load = new FullLoad(
                at,
                variant.converter(config, tolerances),
                variant.power().frequency().at(tolerances),
                List.of(channel),
                variant.limits().outOhms(tolerances),
                vout,
                vout);

        List<Criterion> rules = new ArrayList<>(load.converterRules());
        double estimate = vout * amps / (variant.peak().efficiency().typ() * at.supplyVolts())
                + at.supplyVolts() * variant.peak().onTime().typ() / (2 * config.value(Component.INDUCTOR));
        rules.addAll(PartRules.of(at, load, Math.max(estimate, load.point().peakAmps()), trip));
        rules.add(ADVICE.atMost(
                "output-ripple",
                "Peak to peak; its crest must stay under the trip point",
                Unit.VOLT,
                load.rippleVolts(),
                2 * Math.max(0, trip - load.vout())));
        rules.add(FUNCTION.atMost("over-voltage", "The output against the trip point", Unit.VOLT, needed, trip));
        rules.add(ADVICE.atMost(
                "output-rating",
                "The output against its stated range",
                Unit.VOLT,
                needed,
                variant.limits().output().typ()));
        config.strings().stream()
                .skip(1)
                .flatMap(Optional::stream)
                .forEach(leds -> rules.add(RATING.atMost(
                        "subdisplay-voltage",
                        "OUT2 against its rating",
                        Unit.VOLT,
                        leds.volts(amps) + csVolts,
                        Max1582.OUT2_RATING.typ())));
        rules.add(FUNCTION.atLeast(
                "led-voltage",
                "The shortest string against the supply",
                Unit.VOLT,
                displays.getMin(),
                at.supplyVolts()));
        double chipAmps = variant.power().activeCurrent().at(tolerances)
                + variant.bias().map(rails -> rails.current().typ()).orElse(0.0);
        rules.add(RATING.atMost(
                "die-temperature", "At full load", Unit.CELSIUS, load.dieCelsius(chipAmps, 0), Family.JUNCTION.typ()));
        return rules;
    }
}
