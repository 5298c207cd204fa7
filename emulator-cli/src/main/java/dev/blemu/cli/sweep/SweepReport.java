package dev.blemu.cli.sweep;

import dev.blemu.cli.exec.Debugger;
import dev.blemu.cli.script.Line;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A sweep's results, as text, as JSON and as test cases.
 *
 * @param leftOut how many transfers were not tried
 * @param options those of the sweep that {@code exec} needs to make the same run
 */
public record SweepReport(
        List<TrialResult> results,
        List<Finding> findings,
        int leftOut,
        List<String> options,
        List<String> command,
        Duration limit) {
    public SweepReport with(List<TrialResult> all, List<Finding> found) {
        return new SweepReport(all, found, leftOut, options, command, limit);
    }

    public boolean hasFailures() {
        return results.stream().anyMatch(result -> result.kind().isFailure());
    }

    /** With {@code all} every run, then the findings, and last a line that sums the runs up. */
    public String text(boolean all) {
        StringBuilder text = new StringBuilder(all && !results.isEmpty() ? table() + "\n" : "");
        findings.forEach(finding -> text.append(describe(finding)).append('\n'));
        if (leftOut > 0) {
            text.append(leftOut == 1 ? "1 transfer was" : leftOut + " transfers were")
                    .append(" left out for being like others; --every tries all\n");
        }
        String counts = Stream.of(TrialResult.Kind.values())
                .map(kind -> count(kind) + " " + Names.word(kind))
                .collect(Collectors.joining(", "));
        return text + runs(results.size()) + ": " + counts;
    }

    public Map<String, Object> json() {
        Map<String, Object> json = new LinkedHashMap<>();
        Stream.of(TrialResult.Kind.values()).forEach(kind -> json.put(Names.word(kind), count(kind)));
        json.put("leftOut", leftOut);
        json.put(
                "findings",
                findings.stream()
                        .map(finding -> Json.object(
                                "result",
                                Names.word(finding.kind()),
                                "cause",
                                finding.sentence(),
                                "source",
                                finding.source().map(Debugger.Frame::place),
                                "stack",
                                finding.where().stack().stream()
                                        .map(Debugger.Frame::place)
                                        .toList(),
                                "callers",
                                finding.where().callers().stream()
                                        .map(Debugger.Frame::place)
                                        .toList(),
                                "faults",
                                finding.faults(),
                                "runs",
                                finding.runs().size(),
                                "detail",
                                finding.example().detail(),
                                "command",
                                reproduction(finding.example())))
                        .toList());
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
        Optional<Debugger.Frame> source = findings.stream()
                .filter(finding -> finding.runs().contains(result))
                .findFirst()
                .flatMap(Finding::source);
        return new TestResult(
                result.fault(),
                result.point(),
                Optional.empty(),
                result.kind().isFailure() ? TestResult.Verdict.FAIL : TestResult.Verdict.PASS,
                source.map(frame -> new Line(frame.file(), frame.line(), "")),
                Names.word(result.kind()) + ": " + result.detail(),
                result.cause()
                                .map(cause -> source.map(frame -> frame.place() + ": ")
                                                .orElse("") + cause.sentence() + "\n")
                                .orElse("")
                        + reproduction(result),
                List.of(),
                result.output(),
                result.took());
    }

    private String table() {
        Table table = new Table("");
        table.row("RESULT", "FAULT", "AT", "WHAT HAPPENED");
        results.forEach(
                result -> table.row(Names.word(result.kind()), result.faultKind(), result.point(), result.detail()));
        List<String> rows = table.toString().lines().toList();
        return rows.get(0) + "\n"
                + IntStream.range(0, results.size())
                        .mapToObj(index -> rows.get(index + 1) + "\n    " + reproduction(results.get(index)) + "\n")
                        .collect(Collectors.joining());
    }

    private String describe(Finding finding) {

        return Names.word(finding.kind()) + ": " + finding.sentence() + "\n"
                + frames("at", finding.where().stack(), ", through ")
                + frames("called from", finding.where().callers(), ", from ")
                + "    shown by " + String.join(", ", finding.faults()) + " ("
                + runs(finding.runs().size()) + ")\n"
                + "    for example: " + finding.example().detail() + "\n"
                + "    " + reproduction(finding.example()) + "\n";
    }

    private static String frames(String lead, List<Debugger.Frame> frames, String between) {
        return frames.isEmpty()
                ? ""
                : frames.stream()
                        .map(frame -> frame.place() + " in " + frame.function())
                        .collect(Collectors.joining(between, "    " + lead + " ", "\n"));
    }

    private static String runs(int count) {
        return count + (count == 1 ? " run" : " runs");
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
