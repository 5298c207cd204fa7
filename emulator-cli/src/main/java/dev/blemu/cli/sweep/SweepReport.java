package dev.blemu.cli.sweep;

import dev.blemu.cli.suite.Result;
import dev.blemu.cli.view.Table;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Json;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A sweep's findings, as a table, as JSON and as test cases.
 *
 * @param options those of the sweep that {@code exec} needs to make the same run
 */
public record SweepReport(List<Finding> findings, List<String> options, List<String> command, Duration limit) {
    public boolean hasFailures() {
        return findings.stream().anyMatch(finding -> finding.kind().isFailure());
    }

    /** The failures, or with {@code all} every run, and then a line that sums them up. */
    public String table(boolean all) {
        List<Finding> shown = findings.stream()
                .filter(finding -> all || finding.kind().isFailure())
                .toList();
        Table table = new Table("");
        table.row("RESULT", "FAULT", "AT", "WHAT HAPPENED");
        shown.forEach(finding -> table.row(
                Names.word(finding.kind()), finding.fault().split(" ", 2)[0], finding.point(), finding.detail()));
        List<String> rows = table.toString().lines().toList();
        StringBuilder text = new StringBuilder(shown.isEmpty() ? "" : rows.get(0) + "\n");
        for (int index = 0; index < shown.size(); index++) {
            text.append(rows.get(index + 1))
                    .append("\n    ")
                    .append(reproduction(shown.get(index)))
                    .append('\n');
        }
        String counts = Stream.of(Finding.Kind.values())
                .map(kind -> count(kind) + " " + Names.word(kind))
                .collect(Collectors.joining(", "));
        return text
                + (shown.isEmpty() ? "" : "\n")
                + findings.size()
                + (findings.size() == 1 ? " run: " : " runs: ")
                + counts;
    }

    public Map<String, Object> json() {
        Map<String, Object> json = new LinkedHashMap<>();
        Stream.of(Finding.Kind.values()).forEach(kind -> json.put(Names.word(kind), count(kind)));
        json.put(
                "runs",
                findings.stream()
                        .map(finding -> Json.object(
                                "result",
                                Names.word(finding.kind()),
                                "fault",
                                finding.fault(),
                                "at",
                                finding.point(),
                                "detail",
                                finding.detail(),
                                "command",
                                reproduction(finding)))
                        .toList());
        return json;
    }

    public List<Result> testCases() {
        return findings.stream()
                .map(finding -> new Result(
                        finding.fault(),
                        finding.point(),
                        Optional.empty(),
                        finding.kind().isFailure() ? Result.Verdict.FAIL : Result.Verdict.PASS,
                        Optional.empty(),
                        Names.word(finding.kind()) + ": " + finding.detail(),
                        reproduction(finding),
                        List.of(),
                        finding.output(),
                        finding.took()))
                .toList();
    }

    private long count(Finding.Kind kind) {
        return findings.stream().filter(finding -> finding.kind() == kind).count();
    }

    private String reproduction(Finding finding) {
        List<String> timeout = finding.kind() == Finding.Kind.HANG
                ? List.of("--timeout", Math.max(1, limit.toMillis()) + "ms")
                : List.of();
        return Stream.of(
                        List.of("blemu", "exec"), options, timeout, List.of("--inject", finding.fault(), "--"), command)
                .flatMap(List::stream)
                .map(SweepReport::forShell)
                .collect(Collectors.joining(" "));
    }

    static String forShell(String word) {
        return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
