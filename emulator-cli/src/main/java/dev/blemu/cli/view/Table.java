package dev.blemu.cli.view;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Lines of cells in columns. */
public final class Table {
    private final String indent;
    private final List<List<String>> rows = new ArrayList<>();

    public Table(String indent) {
        this.indent = indent;
    }

    public void row(List<String> cells) {
        rows.add(cells);
    }

    public void row(String... cells) {
        row(List.of(cells));
    }

    @Override
    public String toString() {
        Map<Integer, Integer> widths = new HashMap<>();
        rows.forEach(row -> IntStream.range(0, row.size() - 1)
                .forEach(column -> widths.merge(column, row.get(column).length(), Math::max)));
        StringJoiner lines = new StringJoiner("\n");
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder(indent);
            for (int column = 0; column < row.size(); column++) {
                String cell = row.get(column);
                line.append(cell).append(" ".repeat(Math.max(0, widths.getOrDefault(column, 0) - cell.length()) + 2));
            }
            lines.add(line.toString().stripTrailing());
        }
        return lines.toString();
    }
}
