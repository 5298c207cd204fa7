package dev.blemu.server;

import dev.blemu.core.board.Board;
import dev.blemu.core.check.DesignCheck;
import dev.blemu.core.check.RuleResult;
import dev.blemu.core.check.Situation;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.Criterion;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.protocol.codec.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A board's design check, as text for people and as a document for tools. */
public final class DesignReport {
    /** One chip. Each row has the rule, its value, its limit, the verdict, the situation and what is measured. */
    public record Section(String heading, List<List<String>> rows) {}

    private final Board board;
    private final List<RuleResult> results;

    DesignReport(Board board) {
        this.board = board;
        results = DesignCheck.of(board);
    }

    /** How many rules have this verdict: {@code pass}, {@code warn}, {@code fail} or {@code skip}. */
    public long count(String verdict) {
        return results.stream()
                .filter(result -> Names.word(result.verdict()).equals(verdict))
                .count();
    }

    public String summary() {
        return board.name() + ": " + count("pass") + " passed, " + count("warn") + " warned, " + count("fail")
                + " failed";
    }

    public List<Section> sections() {
        return board.chips().stream()
                .map(chip -> new Section(
                        chip.name() + ": " + chip.type().part() + " at "
                                + Format.quantity(chip.supplyVolts(), Unit.VOLT) + " and "
                                + Format.quantity(board.ambientCelsius(), Unit.CELSIUS),
                        results.stream()
                                .filter(result -> result.chip().equals(chip.name()))
                                .map(DesignReport::row)
                                .toList()))
                .toList();
    }

    public Map<String, Object> document() {
        return Json.object(
                "format",
                1,
                "board",
                board.name(),
                "verdict",
                count("fail") > 0 ? "fail" : count("warn") > 0 ? "warn" : "pass",
                "rules",
                results.stream().map(DesignReport::document).toList());
    }

    private static List<String> row(RuleResult result) {
        Criterion criterion = result.criterion();
        String value = "";
        String limit = "";
        if (criterion instanceof Criterion.Bounded bounded) {
            value = Format.quantity(bounded.value(), bounded.unit());
            limit = limit(bounded.allowed(), bounded.unit());
        } else if (criterion instanceof Criterion.Choice choice) {
            value = choice.value();
            limit = String.join(" or ", choice.allowed());
        }
        return List.of(
                criterion.rule(), value, limit, Names.word(result.verdict()), result.when(), criterion.subject());
    }

    private static String limit(Component.Range allowed, Unit unit) {
        if (Double.isInfinite(allowed.min())) {
            return "<= " + Format.quantity(allowed.max(), unit);
        }
        return Double.isInfinite(allowed.max())
                ? ">= " + Format.quantity(allowed.min(), unit)
                : Format.range(allowed.min(), allowed.max(), unit);
    }

    private static Map<String, Object> document(RuleResult result) {
        Criterion criterion = result.criterion();
        Map<String, Object> rule = new LinkedHashMap<>(
                Json.object("chip", result.chip(), "rule", criterion.rule(), "verdict", Names.word(result.verdict())));
        if (criterion instanceof Criterion.Bounded bounded) {
            rule.putAll(Json.object(
                    "value",
                    bounded.value(),
                    "limit",
                    bounded.limit(),
                    "unit",
                    bounded.unit().symbol()));
            rule.putAll(Json.object(
                    "min", bounded.allowed().min(), "max", bounded.allowed().max()));
            rule.values().removeIf(value -> value instanceof Double bound && bound.isInfinite());
        } else if (criterion instanceof Criterion.Choice choice) {
            rule.putAll(Json.object("value", choice.value(), "limit", choice.allowed()));
        }
        Situation situation = result.situation();
        rule.putAll(Json.object(
                "corner", Names.word(situation.corner()),
                "supply", situation.supplyVolts(),
                "ambient", situation.ambientCelsius(),
                "leds", Names.word(situation.leds()),
                "description", criterion.subject()));
        return rule;
    }
}
