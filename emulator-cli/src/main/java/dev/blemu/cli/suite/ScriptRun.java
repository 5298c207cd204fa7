package dev.blemu.cli.suite;

import dev.blemu.cli.command.Remote;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.cli.script.Line;
import dev.blemu.cli.script.Script;
import dev.blemu.cli.script.ScriptPlayer;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.server.Catalog;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks and plays one script, as it is, then under the matrix's settings and on random parts if those are wanted. */
public final class ScriptRun {
    /**
     * What every script of a suite is run with.
     *
     * @param defaults the settings for scripts that do not choose their own
     * @param bench an existing bench to play on, in place of a new one for each script
     * @param parts how many random parts to run each script on; may be 0
     */
    public record Options(
            Supplier<Remote> connector,
            Maker maker,
            BenchSetup defaults,
            Optional<String> bench,
            boolean matrix,
            int parts,
            boolean strict) {}

    /** Makes and selects the bench that a script is played on. */
    public interface Maker {
        /** {@code variant} is the matrix's setting, the options that give a random part, or empty. */
        void create(Remote remote, BenchSetup settings, ScriptFinder.Found script, String variant);
    }

    /** One run of the script. {@code part} is the seed of a run of {@code --parts}. */
    private record Variant(String name, BenchSetup settings, Optional<Long> part) {}

    private final Options options;
    private final ScriptFinder.Found found;
    private final Script script;
    private final BenchSetup setup;

    public ScriptRun(Options options, ScriptFinder.Found found) {
        this.options = options;
        this.found = found;
        this.script = found.script();
        this.setup = script.setup().overOptions(options.defaults);
    }

    public List<TestResult> run() {
        List<Variant> variants = new ArrayList<>(List.of(new Variant("", setup, Optional.empty())));
        try (Remote scratch = options.connector.get()) {
            scratch.create(options.bench
                    .map(CreateBench::copyOf)
                    .orElseGet(() -> setup.withClock("manual").request()));
            List<Script.Problem> problems = problems(scratch);
            if (!problems.isEmpty()) {
                String rest =
                        problems.stream().skip(1).map(Script.Problem::message).collect(Collectors.joining("\n"));
                return List.of(new TestResult(
                        found.name(),
                        "",
                        Optional.empty(),
                        TestResult.Verdict.ERROR,
                        problems.get(0).line(),
                        problems.get(0).message(),
                        rest,
                        script.notes(),
                        "",
                        Duration.ZERO));
            }
            if (options.matrix) {
                addMatrix(variants, scratch.description());
            }
        }
        if (pinnedPart().isEmpty()) {
            addParts(variants);
        }
        return variants.stream().map(this::play).toList();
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
                : Optional.of("the script has no 'expect' or 'always', so it cannot fail and is no test");
        if (options.bench.isPresent()) {
            scratch.use(options.bench.get());
            problem = problem.or(() -> setup.conflictWith(scratch.description()));
        }
        return problem.map(message -> new Script.Problem(Optional.empty(), found.name() + ": " + message)).stream()
                .toList();
    }

    /** Each other corner, and each reading flipped in turn. What the script sets for itself, it keeps. */
    private void addMatrix(List<Variant> variants, Description bench) {
        for (String corner : Catalog.columnCorners()) {
            if (script.setup().corner().isEmpty()
                    && !corner.equals(bench.summary().corner())) {
                BenchSetup settings = script.setup().overOptions(options.defaults.withCorner(corner));
                variants.add(new Variant("corner=" + corner, settings, Optional.empty()));
            }
        }
        for (Description.Reading reading : bench.readings()) {
            String name = reading.name();
            for (String value : reading.values()) {
                if (!script.setup().readings().containsKey(name) && !value.equals(reading.value())) {
                    variants.add(new Variant(name + "=" + value, setup.withReading(name, value), Optional.empty()));
                }
            }
        }
    }

    /** The lines with which the script chooses one part, if it does. A seed alone does not. */
    private Optional<String> pinnedPart() {
        BenchSetup own = script.setup();
        return own.isRandom()
                ? own.seed().map(seed -> "'corner random' and 'seed " + seed + "'")
                : own.corner().map(corner -> "'corner " + corner + "'");
    }

    /** The option's seed comes before the script's here, so that a user can always ask for other parts. */
    private void addParts(List<Variant> variants) {
        long base = options.defaults.seed().or(setup::seed).orElse(0L);
        for (long seed : RandomParts.seeds(base, options.parts)) {
            variants.add(new Variant(RandomParts.options(seed), setup.withPart(seed), Optional.of(seed)));
        }
    }

    /** What a run says besides its driver warnings. */
    private List<String> notes(Variant variant) {
        List<String> notes = new ArrayList<>(script.notes());
        if (options.parts > 0 && variant.name.isEmpty()) {
            pinnedPart().ifPresent(lines -> notes.add("--parts skips this script, because it sets " + lines));
        }
        return notes;
    }

    private TestResult play(Variant variant) {
        long started = System.nanoTime();
        try (Remote remote = options.connector.get()) {
            options.bench.ifPresentOrElse(
                    remote::use, () -> options.maker.create(remote, variant.settings, found, variant.name));
            Transcript transcript = new Transcript(remote);
            ScriptPlayer player = new ScriptPlayer(remote, transcript);
            Optional<ScriptPlayer.Stop> stop = player.play(script.steps()).or(player::finish);
            List<String> warnings = transcript.warnings();
            TestResult.Verdict verdict = stop.map(
                            why -> why.badInput() ? TestResult.Verdict.ERROR : TestResult.Verdict.FAIL)
                    .orElse(TestResult.Verdict.PASS);
            String summary = stop.map(ScriptPlayer.Stop::summary)
                    .orElseGet(() ->
                            player.expectations() + (player.expectations() == 1 ? " expectation, " : " expectations, ")
                                    + Format.nanos(remote.clock().now()) + " of bench time");
            Optional<Line> line = stop.map(ScriptPlayer.Stop::line);
            if (options.strict && stop.isEmpty() && !warnings.isEmpty()) {
                verdict = TestResult.Verdict.FAIL;
                line = transcript.firstWarned();
                summary = "--strict: " + warnings.get(0);
            }
            String details = stop.map(ScriptPlayer.Stop::details).orElse("");
            if (variant.part.isPresent() && verdict != TestResult.Verdict.PASS) {
                details = (details.isBlank() ? "" : details.stripTrailing() + "\n") + "repeat on this part with "
                        + variant.name;
            }
            return new TestResult(
                    found.name(),
                    variant.name,
                    variant.part,
                    verdict,
                    line,
                    summary,
                    details,
                    Stream.of(notes(variant), transcript.notes(), warnings)
                            .flatMap(List::stream)
                            .toList(),
                    transcript.toString(),
                    Duration.ofNanos(System.nanoTime() - started));
        }
    }
}
