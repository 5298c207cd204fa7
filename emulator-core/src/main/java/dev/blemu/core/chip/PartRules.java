package dev.blemu.core.chip;

import static dev.blemu.core.chip.Criterion.Grade.ADVICE;
import static dev.blemu.core.chip.Criterion.Grade.RATING;

import dev.blemu.core.physics.Converter;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The design rules on the inductor, the diode and the output capacitor, for the ratings that a board gives them. */
public final class PartRules {
    private PartRules() {}

    /**
     * What the parts must withstand.
     *
     * @param peakAmps the higher of the model's peak current and the data sheet's estimate
     * @param mostVolts the highest that the output gets, as with a string open
     */
    public static List<Criterion> of(Conditions at, FullLoad load, double peakAmps, double mostVolts) {
        boolean boost = load.topology() == Converter.Topology.BOOST;
        List<Criterion> diode = Stream.of(
                        // A buck's diode carries less than the load, but its data sheet asks for all of it.
                        rated(at, Component.DIODE_RATING, "Average current", load.amps()),
                        rated(at, Component.DIODE_PEAK_RATING, "Peak current", peakAmps),
                        rated(
                                at,
                                Component.DIODE_VOLTAGE_RATING,
                                "Reverse voltage",
                                boost ? mostVolts : at.supplyVolts()))
                .flatMap(Optional::stream)
                .toList();
        List<Criterion> rules = new ArrayList<>();
        rules.add(rated(at, Component.INDUCTOR_RATING, "Peak current", peakAmps)
                .orElse(skipped(Component.INDUCTOR_RATING)));
        rules.addAll(diode.isEmpty() ? List.of(skipped(Component.DIODE_RATING)) : diode);
        rated(at, Component.OUTPUT_CAPACITOR_RATING, "The highest output", mostVolts)
                .ifPresent(rules::add);
        return rules;
    }

    public static Criterion inductorResistance(Conditions at, double mostOhms) {
        return ADVICE.atMost(
                Component.INDUCTOR_RESISTANCE.key(),
                "For good efficiency",
                Unit.OHM,
                at.config().value(Component.INDUCTOR_RESISTANCE),
                mostOhms);
    }

    private static Optional<Criterion> rated(Conditions at, Component rating, String subject, double value) {
        double limit = at.config().value(rating);
        return limit > 0
                ? Optional.of(RATING.atMost(rating.key(), subject, rating.unit(), value, limit))
                : Optional.empty();
    }

    private static Criterion skipped(Component rating) {
        return new Criterion.Skipped(rating.key(), "The board does not give one");
    }
}
