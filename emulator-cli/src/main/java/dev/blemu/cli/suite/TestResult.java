package dev.blemu.cli.suite;

import dev.blemu.cli.script.Line;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.codec.Json;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How one test case went.
 *
 * @param group what it belongs to: a script's file
 * @param variant the setting in which it differs from the others of its group, or empty
 * @param part the seed of its random part, if it is a run of {@code --parts}
 * @param line where it stopped
 * @param summary one line on how it went
 * @param details more lines on a failure
 * @param warnings driver warnings and notes on the board, a line each
 */
public record TestResult(
        String group,
        String variant,
        Optional<Long> part,
        Verdict verdict,
        Optional<Line> line,
        String summary,
        String details,
        List<String> warnings,
        String transcript,
        Duration took) {

    public enum Verdict {
        PASS,
        FAIL,
        /** It could not be run. */
        ERROR
    }

    /** Stands for a test that a run has not come to, or not finished. */
    public static TestResult unfinished(String group, String variant) {
        return new TestResult(
                group,
                variant,
                Optional.empty(),
                Verdict.ERROR,
                Optional.empty(),
                "the run ended before this test did",
                "",
                List.of(),
                "",
                Duration.ZERO);
    }

    /** {@code report} has the summary in its first line. */
    public static TestResult failed(String group, String report) {
        String[] parts = (report + "\n").split("\n", 2);
        return new TestResult(
                group,
                "",
                Optional.empty(),
                Verdict.FAIL,
                Optional.empty(),
                parts[0],
                parts[1],
                List.of(),
                "",
                Duration.ZERO);
    }

    public String name() {
        return variant.isEmpty() ? group : group + " [" + variant + "]";
    }

    /** The summary and the details. */
    public String report() {
        return (summary + "\n" + details).stripTrailing();
    }

    public Map<String, Object> json() {
        Map<String, Object> json = Json.object("script", group, "variant", variant, "verdict", Names.word(verdict));
        json.putAll(Json.object("file", line.map(Line::file), "line", line.map(Line::number)));
        json.putAll(Json.object("summary", summary, "details", details, "warnings", warnings));
        part.ifPresent(seed -> json.put("seed", seed));
        return json;
    }
}
