package dev.blemu.core.conformance;

import dev.blemu.core.spec.Corner;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** The rows of one data sheet, in its order. */
abstract class Sheet {
    static final String LEAKAGE = "Inputs are ideal, and no probe shows a pin's current";
    static final String SWITCH_LEAKAGE = "An open switch or sink is ideal";

    private final String title;
    private final String preamble;
    private final List<Row> rows = new ArrayList<>();

    Sheet(String title, String preamble) {
        this.title = title;
        this.preamble = preamble;
    }

    final Row row(String name, Unit unit, String limits) {
        Row row = new Row(name, unit, limits);
        rows.add(row);
        return row;
    }

    final Row row(String name, Unit unit, String limits, ToDoubleFunction<Corner> meter) {
        return row(name, unit, limits).measuredBy(meter);
    }

    final String title() {
        return title;
    }

    final List<Row> rows() {
        return rows;
    }

    final String section() {
        return rows.stream()
                .map(Row::line)
                .collect(Collectors.joining(
                        "\n",
                        "\n## " + title + "\n\n" + preamble
                                + "\n\n| Row | Data sheet | Model | Status | Note |\n| --- | --- | --- | --- | --- |\n",
                        "\n"));
    }
}
