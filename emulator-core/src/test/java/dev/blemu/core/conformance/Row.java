package dev.blemu.core.conformance;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.spec.Corner;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.jspecify.annotations.Nullable;

/** One row of a data sheet, typed from it, and how to see that row in the model. */
final class Row {
    private final String name;
    private final Unit unit;
    private final Map<Corner, Double> stated = new EnumMap<>(Corner.class);
    private final Map<Corner, Double> seen = new EnumMap<>(Corner.class);
    private @Nullable ToDoubleFunction<Corner> meter;
    private @Nullable BiPredicate<Corner, Double> works;
    private double[] failing = {};
    private String status = "modelled";
    private String note = "";
    private double slack = 0.002;
    private double typicalSlack = 0.005;
    private boolean reaches = true;

    /** {@code limits} are the minimum, typical and maximum, with {@code -} for a blank; or one typical value. */
    Row(String name, Unit unit, String limits) {
        this.name = name;
        this.unit = unit;
        List<String> columns = Values.words(limits.contains(" ") ? limits : "- " + limits + " -");
        for (Corner corner : Corner.COLUMNS) {
            String column = columns.get(Corner.COLUMNS.indexOf(corner));
            if (!column.equals("-")) {
                stated.put(corner, Values.quantity(column, unit));
            }
        }
    }

    Row measuredBy(ToDoubleFunction<Corner> how) {
        meter = how;
        return this;
    }

    /**
     * For a range that the user must keep to: the chip works at each stated value. The same test must come out false at
     * {@code outside} and {@code alsoOutside}, or it would pass on a model that ignores the row.
     */
    Row worksAt(BiPredicate<Corner, Double> test, double outside, double... alsoOutside) {
        works = test;
        failing = DoubleStream.concat(DoubleStream.of(outside), Arrays.stream(alsoOutside))
                .toArray();
        return this;
    }

    /** For a method that is itself no more exact than this. */
    Row within(double percent) {
        slack = percent / 100;
        return typicalWithin(percent);
    }

    Row typicalWithin(double percent) {
        typicalSlack = percent / 100;
        return this;
    }

    /** The limits only bound the value: no corner takes it there, for this reason. */
    Row unreached(String reason) {
        reaches = false;
        return note(reason);
    }

    Row assumed(String what) {
        status = "assumed";
        return note(what);
    }

    Row note(String text) {
        note = (note + " " + text + ".").strip();
        return this;
    }

    Row notModelled(String reason) {
        status = "not modelled";
        return note(reason);
    }

    String name() {
        return name;
    }

    boolean hasCase() {
        return meter != null || works != null;
    }

    void verify() {
        if (works != null) {
            for (Corner corner : Corner.COLUMNS) {
                for (double value : stated.values()) {
                    assertThat(works.test(corner, value))
                            .as("%s: works at %s, %s corner", name, value, corner)
                            .isTrue();
                }
                for (double value : failing) {
                    assertThat(works.test(corner, value))
                            .as("%s: works at %s, %s corner", name, value, corner)
                            .isFalse();
                }
            }
            return;
        }
        if (stated.containsKey(Corner.TYP)) {
            assertNear("typical", seen(Corner.TYP), Corner.TYP, typicalSlack);
        }
        for (Corner end : List.of(Corner.MIN, Corner.MAX)) {
            if (stated.containsKey(end)) {
                DoubleSummaryStatistics all =
                        Corner.COLUMNS.stream().mapToDouble(this::seen).summaryStatistics();
                double furthest = end == Corner.MIN ? all.getMin() : all.getMax();
                boolean inside = end == Corner.MIN ? furthest >= stated.get(end) : furthest <= stated.get(end);
                if (reaches || !inside) {
                    assertNear("furthest corner", furthest, end, slack);
                }
            }
        }
    }

    /** Its line of the fidelity table. */
    String line() {
        assertThat(hasCase())
                .as("%s has a case unless it is not modelled", name)
                .isEqualTo(!status.equals("not modelled"));
        String model = works != null
                ? "works there"
                : meter == null
                        ? ""
                        : cells(Corner.COLUMNS.stream()
                                .filter(corner -> corner == Corner.TYP || hasLimits())
                                .map(corner -> rounded(seen(corner))));
        String sheet = cells(Corner.COLUMNS.stream()
                .filter(corner -> hasLimits() || stated.containsKey(corner))
                .map(corner -> stated.containsKey(corner) ? Format.quantity(stated.get(corner), unit) : "–"));
        return "| " + String.join(" | ", name, sheet, model, status, note) + " |";
    }

    private boolean hasLimits() {
        return stated.containsKey(Corner.MIN) || stated.containsKey(Corner.MAX);
    }

    private double seen(Corner corner) {
        return seen.computeIfAbsent(corner, requireNonNull(meter)::applyAsDouble);
    }

    private void assertNear(String what, double value, Corner column, double share) {
        double expected = stated.get(column);
        assertThat(value).as("%s: %s", name, what).isCloseTo(expected, Offset.offset(share * Math.abs(expected)));
    }

    /** To the digits of the data sheet, and at least three, which leaves out the noise of a search. */
    private String rounded(double value) {
        int digits = stated.values().stream()
                .mapToInt(limit -> BigDecimal.valueOf(limit)
                        .round(new MathContext(4))
                        .stripTrailingZeros()
                        .precision())
                .max()
                .orElse(0);
        // Four digits first, so that a figure such as 1.725 does not tip either way with the last bits.
        return Format.quantity(
                BigDecimal.valueOf(value)
                        .round(new MathContext(4))
                        .round(new MathContext(Math.max(3, digits)))
                        .doubleValue(),
                unit);
    }

    private static String cells(Stream<String> values) {
        return values.collect(Collectors.joining(" / "));
    }
}
