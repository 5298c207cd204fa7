package dev.blemu.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A run's rows, as a Markdown table that reads well in a terminal too. */
record Report(String conditions, List<Row> rows) {
    private static final String BEGIN = "<!-- figures -->\n";
    private static final String END = "<!-- /figures -->";

    /** The rows that the README repeats, by how their work begins. */
    private static final List<String> HEADLINES = List.of(
            "`exec",
            "`test`",
            "`sweep` of a",
            "A write and a sleep",
            "Read-byte round trip, binary",
            "A brightness write");

    Report headlines() {
        return new Report(
                conditions,
                rows.stream()
                        .filter(row -> HEADLINES.stream().anyMatch(row.work()::startsWith))
                        .toList());
    }

    String markdown() {
        List<List<String>> table = new ArrayList<>();
        table.add(List.of("Work", "Measured", "Result", "Target", "Verdict"));
        table.add(Collections.nCopies(table.get(0).size(), "---"));
        rows.forEach(row -> table.add(List.of(row.work(), row.measured(), row.result(), row.target(), row.verdict())));
        int[] widths = new int[table.get(0).size()];
        Arrays.setAll(
                widths,
                column -> table.stream()
                        .mapToInt(cells -> cells.get(column).length())
                        .max()
                        .orElseThrow());
        StringBuilder text = new StringBuilder(conditions).append("\n\n");
        for (List<String> cells : table) {
            for (int column = 0; column < widths.length; column++) {
                String cell = cells.get(column);
                text.append("| ").append(cell).append(" ".repeat(widths[column] - cell.length() + 1));
            }
            text.append("|\n");
        }
        return text.toString();
    }

    /** Replaces the figures between a page's two marks. */
    void writeInto(Path page) throws IOException {
        String text = Files.readString(page);
        int begin = text.indexOf(BEGIN);
        int end = text.indexOf(END, begin);
        if (begin < 0 || end < 0) {
            throw new IOException(page + " lacks the marks " + BEGIN.strip() + " and " + END);
        }
        Files.writeString(page, text.substring(0, begin) + BEGIN + markdown() + text.substring(end));
    }
}
