package dev.blemu.cli.sweep;

import dev.blemu.cli.suite.TestResult;
import dev.blemu.cli.view.Table;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.codec.Json;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A sweep's results, as a table, as JSON and as test cases.
 *
 * @param options those of the sweep that {@code exec} needs to make the same run
 */
public record SweepReport(List<TrialResult> results, List<String> options, List<String> command, Duration limit) {
    public SweepReport with(List<TrialResult> all) {
        return new SweepReport(all, options, command, limit);
    }

    public boolean hasFailures() {
        return results.stream().anyMatch(result -> result.kind().isFailure());
    }

    /** The failures, or with {@code all} every run, and then a line that sums them up. */
    public String table(boolean all) {
        List<TrialResult> shown = results.stream()
                .filter(result -> all || result.kind().isFailure())
                .toList();
        Table table = new Table("");
        table.row("RESULT", "FAULT", "AT", "WHAT HAPPENED");
        shown.forEach(result ->
                table.row(Names.word(result.kind()), result.fault().split(" ", 2)[0], result.point(), result.detail()));
        List<String> rows = table.toString().lines().toList();
        StringBuilder text = new StringBuilder(shown.isEmpty() ? "" : rows.get(0) + "\n");
        for (int index = 0; index < shown.size(); index++) {
            text.append(rows.get(index + 1))
                    .append("\n    ")
                    .append(reproduction(shown.get(index)))
                    .append('\n');
        }
        String counts = Stream.of(TrialResult.Kind.values())
                .map(kind -> count(kind) + " " + Names.word(kind))
                .collect(Collectors.joining(", "));
        return text
                + (shown.isEmpty() ? "" : "\n")
                + results.size()
                + (results.size() == 1 ? " run: " : " runs: ")
                + counts;
    }

    public Map<String, Object> json() {
        Map<String, Object> json = new LinkedHashMap<>();
        Stream.of(TrialResult.Kind.values()).forEach(kind -> json.put(Names.word(kind), count(kind)));
        json.put(
                "runs",
                results.stream()
                        .map(result -> Json.object(
                                "result",
                                Names.word(result.kind()),
                                "fault",
                                result.fault(),
                                "at",
                                result.point(),
                                "detail",
                                result.detail(),
                                "command",
                                reproduction(result)))
                        .toList());
        return json;
    }

    public TestResult testCase(TrialResult result) {
        return new TestResult(
                result.fault(),
                result.point(),
                Optional.empty(),
                result.kind().isFailure() ? TestResult.Verdict.FAIL : TestResult.Verdict.PASS,
                Optional.empty(),
                Names.word(result.kind()) + ": " + result.detail(),
                reproduction(result),
                List.of(),
                result.output(),
                result.took());
    }

    private long count(TrialResult.Kind kind) {
        return results.stream().filter(result -> result.kind() == kind).count();
    }

    private String reproduction(TrialResult result) {
        List<String> timeout = result.kind() == TrialResult.Kind.HANG
                ? List.of("--timeout", Math.max(1, limit.toMillis()) + "ms")
                : List.of();
        return Stream.of(List.of("blemu", "exec"), options, timeout, List.of("--inject", result.fault(), "--"), command)
                .flatMap(List::stream)
                .map(SweepReport::forShell)
                .collect(Collectors.joining(" "));
    }

    static String forShell(String word) {
        return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
