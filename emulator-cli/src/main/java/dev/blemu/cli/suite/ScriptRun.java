package dev.blemu.cli.suite;

import dev.blemu.cli.command.Remote;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.cli.script.Line;
import dev.blemu.cli.script.Player;
import dev.blemu.cli.script.Script;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.server.Catalog;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks and plays one script, under one setting or under all those of the matrix. */
public final class ScriptRun {
    /**
     * What every script of a suite is run with.
     *
     * @param defaults the settings for scripts that do not choose their own
     * @param bench an existing bench to play on, in place of a new one for each script
     */
    public record Options(
            Supplier<Remote> connector,
            Maker maker,
            BenchSetup defaults,
            Optional<String> bench,
            boolean matrix,
            boolean strict) {}

    /** Makes and selects the bench that a script is played on. */
    public interface Maker {
        /** {@code variant} is the matrix's setting, or empty. */
        void create(Remote remote, BenchSetup settings, Finder.Found script, String variant);
    }

    private final Options options;
    private final Finder.Found found;
    private final Script script;
    private final BenchSetup setup;

    public ScriptRun(Options options, Finder.Found found) {
        this.options = options;
        this.found = found;
        this.script = found.script();
        this.setup = script.setup().over(options.defaults);
    }

    public List<Result> run() {
        Map<String, BenchSetup> variants = new LinkedHashMap<>(Map.of("", setup));
        try (Remote scratch = options.connector.get()) {
            scratch.create(options.bench
                    .map(name -> Json.object("like", name))
                    .orElseGet(() -> setup.withClock("manual").params()));
            List<Script.Problem> problems = problems(scratch);
            if (!problems.isEmpty()) {
                String rest =
                        problems.stream().skip(1).map(Script.Problem::message).collect(Collectors.joining("\n"));
                return List.of(new Result(
                        found.name(),
                        "",
                        Result.Verdict.ERROR,
                        problems.get(0).line(),
                        problems.get(0).message(),
                        rest,
                        script.notes(),
                        "",
                        Duration.ZERO));
            }
            if (options.matrix) {
                addMatrix(variants, scratch.description().fields());
            }
        }
        return variants.entrySet().stream()
                .map(variant -> play(variant.getKey(), variant.getValue()))
                .toList();
    }

    private List<Script.Problem> problems(Remote scratch) {
        // Against the wrong board, every line would be an error.
        boolean boardUnknown = script.errors().stream()
                .anyMatch(error -> error.line()
                        .filter(line -> Names.fold(line.shown()).startsWith("board"))
                        .isPresent());
        List<Script.Problem> problems = boardUnknown ? script.errors() : script.check(scratch);
        if (!problems.isEmpty()) {
            return problems;
        }
        Optional<String> problem = script.expects()
                ? Optional.empty()
                : Optional.of("the script has no 'expect', so it cannot fail and is no test");
        if (options.bench.isPresent()) {
            scratch.use(options.bench.get());
            problem = problem.or(() -> setup.conflictWith(scratch.description()));
        }
        return problem.map(message -> new Script.Problem(Optional.empty(), found.name() + ": " + message)).stream()
                .toList();
    }

    /** Each other corner, and each reading flipped in turn. What the script sets for itself, it keeps. */
    private void addMatrix(Map<String, BenchSetup> variants, Fields bench) {
        for (String corner : Catalog.columnCorners()) {
            if (script.setup().corner().isEmpty() && !corner.equals(bench.text("corner"))) {
                variants.put("corner=" + corner, setup.withCorner(corner));
            }
        }
        for (Fields reading : bench.objects("readings")) {
            String name = reading.text("name");
            for (String value : reading.texts("values")) {
                if (!script.setup().readings().containsKey(name) && !value.equals(reading.text("value"))) {
                    variants.put(name + "=" + value, setup.withReading(name, value));
                }
            }
        }
    }

    private Result play(String variant, BenchSetup settings) {
        long started = System.nanoTime();
        try (Remote remote = options.connector.get()) {
            options.bench.ifPresentOrElse(remote::use, () -> options.maker.create(remote, settings, found, variant));
            Transcript transcript = new Transcript(remote);
            Player player = new Player(remote, transcript);
            Optional<Player.Stop> stop = player.play(script.steps());
            List<String> warnings = transcript.warnings();
            Result.Verdict verdict = stop.map(why -> why.badInput() ? Result.Verdict.ERROR : Result.Verdict.FAIL)
                    .orElse(Result.Verdict.PASS);
            String summary = stop.map(Player.Stop::summary)
                    .orElseGet(() ->
                            player.expectations() + (player.expectations() == 1 ? " expectation, " : " expectations, ")
                                    + Format.nanos(remote.now()) + " of bench time");
            Optional<Line> line = stop.map(Player.Stop::line);
            if (options.strict && stop.isEmpty() && !warnings.isEmpty()) {
                verdict = Result.Verdict.FAIL;
                line = transcript.firstWarned();
                summary = "--strict: " + warnings.get(0);
            }
            return new Result(
                    found.name(),
                    variant,
                    verdict,
                    line,
                    summary,
                    stop.map(Player.Stop::details).orElse(""),
                    Stream.concat(script.notes().stream(), warnings.stream()).toList(),
                    transcript.toString(),
                    Duration.ofNanos(System.nanoTime() - started));
        }
    }
}
