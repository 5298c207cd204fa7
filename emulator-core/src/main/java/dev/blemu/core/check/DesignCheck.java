package dev.blemu.core.check;

import dev.blemu.core.board.Board;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.Conditions;
import dev.blemu.core.chip.Criterion;
import dev.blemu.core.physics.LedString;
import dev.blemu.core.signal.Input;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.spec.Tolerances;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Judges one chip of a board by its data sheet's design procedure, in every situation that the board allows. */
public final class DesignCheck {
    private record Case(Criterion criterion, Situation situation) {}

    private final Board board;
    private final ChipConfig chip;
    private final Situation nominal;

    private DesignCheck(Board board, ChipConfig chip) {
        this.board = board;
        this.chip = chip;
        nominal = new Situation(Corner.TYP, chip.supplyVolts(), board.ambientCelsius(), Situation.Leds.NOMINAL);
    }

    /** One result for each rule of each chip. */
    public static List<RuleResult> of(Board board) {
        return board.chips().stream()
                .flatMap(chip -> new DesignCheck(board, chip).results())
                .toList();
    }

    private Stream<RuleResult> results() {
        Map<String, List<Case>> byRule = new LinkedHashMap<>();
        for (Situation situation : situations()) {
            Conditions conditions = conditions(situation);
            List<Criterion> criteria = new ArrayList<>(chip.type().procedure().apply(conditions));
            criteria.addAll(PinRules.of(board, board.chips().indexOf(chip), conditions));
            for (Criterion criterion : criteria) {
                byRule.computeIfAbsent(criterion.rule(), rule -> new ArrayList<>())
                        .add(new Case(criterion, situation));
            }
        }
        return byRule.values().stream().map(this::judge);
    }

    /** The nominal one comes first, and each varies the one before as little as can be, so a tie names no needless cause. */
    private Set<Situation> situations() {
        double supply = nominal.supplyVolts();
        List<Double> supplies = List.of(
                supply,
                Math.min(supply, chip.value(Component.SUPPLY_MIN)),
                Math.max(supply, chip.value(Component.SUPPLY_MAX)));
        Set<Situation> situations = new LinkedHashSet<>();
        for (Situation.Leds leds : Situation.Leds.values()) {
            for (Corner corner : List.of(Corner.TYP, Corner.MIN, Corner.MAX)) {
                for (double ambient : List.of(board.ambientCelsius(), board.maxAmbientCelsius())) {
                    supplies.forEach(volts -> situations.add(new Situation(corner, volts, ambient, leds)));
                }
            }
        }
        return situations;
    }

    private Conditions conditions(Situation situation) {
        List<LedString> strings = chip.fittedStrings();
        int longest = strings.indexOf(
                Collections.max(strings, Comparator.comparingDouble(leds -> leds.count() * leds.forwardVolts())));
        Iterator<Double> draws = IntStream.range(0, strings.size())
                .mapToObj(index -> switch (situation.leds()) {
                    case NOMINAL -> 0.0;
                    case HIGH -> 1.0;
                    case LOW -> -1.0;
                    case APART -> index == longest ? 1.0 : -1.0;
                })
                .iterator();
        return new Conditions(
                chip.spreadBy(draws::next),
                Tolerances.of(situation.corner()),
                situation.supplyVolts(),
                board.logicVolts(),
                new Input(Board.AMBIENT, board.logicVolts(), Double.toString(situation.ambientCelsius())));
    }

    /** A broken rule is shown in the most ordinary situation that breaks it, and a kept one in the worst. */
    private RuleResult judge(List<Case> cases) {
        Case shown = worst(cases, this::fails)
                .or(() -> worst(cases, each -> each.criterion.isBroken() && each.situation.equals(nominal)))
                .or(() -> worst(cases, each -> each.criterion.isBroken() && each.situation.isTypical()))
                .or(() -> worst(cases, each -> each.criterion.isBroken() && each.situation.leds() == nominal.leds()))
                .or(() -> worst(cases, each -> true))
                .orElseThrow();
        return new RuleResult(
                chip.name(), verdict(shown), shown.criterion, shown.situation, shown.situation.describe(nominal));
    }

    private RuleResult.Verdict verdict(Case shown) {
        if (shown.criterion.isBroken()) {
            return fails(shown) ? RuleResult.Verdict.FAIL : RuleResult.Verdict.WARN;
        }
        return shown.criterion instanceof Criterion.Skipped ? RuleResult.Verdict.SKIP : RuleResult.Verdict.PASS;
    }

    private boolean fails(Case each) {
        return each.criterion.isBroken()
                && switch (each.criterion.grade()) {
                    case FUNCTION -> each.situation.equals(nominal);
                    case RATING -> each.situation.isTypical();
                    case ADVICE -> false;
                };
    }

    private static Optional<Case> worst(List<Case> cases, Predicate<Case> among) {
        return cases.stream()
                .filter(among)
                .reduce((first, next) -> next.criterion.margin() < first.criterion.margin() - 1e-9 ? next : first);
    }
}
