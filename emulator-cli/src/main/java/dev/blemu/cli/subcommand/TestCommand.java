package dev.blemu.cli.subcommand;

import dev.blemu.cli.console.Console;
import dev.blemu.cli.console.Shutdown;
import dev.blemu.cli.options.BenchOptions;
import dev.blemu.cli.options.ClientOptions;
import dev.blemu.cli.options.ServerChoice;
import dev.blemu.cli.options.Shard;
import dev.blemu.cli.output.Outputs;
import dev.blemu.cli.output.ReportFile;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.cli.suite.LiveReport;
import dev.blemu.cli.suite.RandomParts;
import dev.blemu.cli.suite.ScriptFinder;
import dev.blemu.cli.suite.ScriptRun;
import dev.blemu.cli.suite.TestResult;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.codec.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code test}: runs scripts and reports on them, in the order found however they finish. */
final class TestCommand extends Subcommand {

    @Parameters(arity = "1..*", paramLabel = "FILE-OR-DIR", description = "Scripts, and folders to search for *.blemu.")
    private List<Path> paths = new ArrayList<>();

    @Option(names = "--junit", paramLabel = "FILE", description = "Write a JUnit XML report.")
    private @Nullable Path junit;

    @Option(
            names = "--matrix",
            description = "Also run each script at the other corners, and with each reading flipped.")
    private boolean matrix;

    @Option(
            names = "--parts",
            paramLabel = "N",
            description = "Also run each script on N random parts, up to " + RandomParts.MAX
                    + ". Another --seed gives other parts.")
    private @Nullable String parts;

    @Option(names = "--strict", description = "Fail a script that earns a driver warning.")
    private boolean strict;

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            description = "Run only the Ith of N shares of the scripts, counted from 1.")
    private String shard = "1/1";

    @Option(
            names = {"-j", "--jobs"},
            paramLabel = "N",
            description = "Scripts to run at once. Default: one for each processor.")
    private String jobs = String.valueOf(Runtime.getRuntime().availableProcessors());

    @Option(
            names = {"-v", "--verbose"},
            description = "Print each script's transcript.")
    private boolean verbose;

    @Mixin
    private BenchOptions bench = new BenchOptions();

    @Mixin
    private ClientOptions client = new ClientOptions();

    @Override
    public int run(Console console) throws IOException {
        try (Shutdown.Step starting = LiveReport.whileStarting(Optional.ofNullable(junit), "blemu")) {
            return run(console, starting);
        }
    }

    private int run(Console console, Shutdown.Step starting) throws IOException {
        BenchSetup defaults = bench.setup(console);
        Optional<String> existing = client.bench(console);
        int partCount = Optional.ofNullable(parts)
                .map(text -> InputException.inField("--parts", () -> (int) Values.whole(text, 1, RandomParts.MAX)))
                .orElse(0);
        if (existing.isPresent() && (matrix || partCount > 0)) {
            throw new InputException(
                    (matrix ? "--matrix" : "--parts") + " needs new benches, so it cannot go with --bench");
        }
        if (existing.isPresent() && client.server(console).isEmpty()) {
            throw new InputException("--bench names a bench of a running server, so it needs --connect");
        }
        int threads = InputException.inField("--jobs", () -> (int) Values.whole(jobs, 1, 256));
        List<ScriptFinder.Found> suite = ScriptFinder.find(paths);
        List<ScriptFinder.Found> scripts = Shard.parse(shard).of(suite, "the suite", "scripts", console::warn);
        Outputs outputs = new Outputs().reading(defaults.files()).reading(client.files());
        suite.forEach(each -> outputs.reading(List.of(each.path()))
                .reading(each.script().includes())
                .reading(each.script().setup().files()));
        Optional<Path> xml = Optional.ofNullable(junit).map(path -> outputs.allow("--junit", path));

        List<TestResult> results = new ArrayList<>();
        ExecutorService pool = Executors.newFixedThreadPool(existing.isPresent() ? 1 : threads);
        try (ServerChoice host = new ServerChoice(console, client, bench, outputs);
                LiveReport report = new LiveReport(
                        xml.map(ReportFile::new),
                        "blemu",
                        scripts.stream()
                                .map(script -> TestResult.unfinished(script.name(), ""))
                                .toList())) {
            starting.close();
            ScriptRun.Maker maker = (remote, settings, script, variant) ->
                    host.create(remote, settings.request(), label(script, variant, suite.size() > 1));
            ScriptRun.Options options =
                    new ScriptRun.Options(host::connect, maker, defaults, existing, matrix, partCount, strict);
            List<CompletableFuture<List<TestResult>>> runs = IntStream.range(0, scripts.size())
                    .mapToObj(index -> CompletableFuture.supplyAsync(
                            () -> {
                                List<TestResult> ofScript = new ScriptRun(options, scripts.get(index)).run();
                                report.finished(index, ofScript);
                                return ofScript;
                            },
                            pool))
                    .toList();
            for (CompletableFuture<List<TestResult>> run : runs) {
                List<TestResult> ofScript = finished(run);
                results.addAll(ofScript);
                print(console, ofScript);
            }
        } finally {
            pool.shutdownNow();
        }

        return summarise(console, results);
    }

    /** What sets a run's waveforms and recording apart from those of the others. */
    private static Optional<String> label(ScriptFinder.Found script, String variant, boolean severalScripts) {
        String name = severalScripts ? script.name().replaceFirst("(?i)\\.blemu$", "") : "";
        return Optional.of((name + " " + variant).strip()).filter(label -> !label.isEmpty());
    }

    /** A line for the script, and for each variant that went wrong. */
    private void print(Console console, List<TestResult> results) {
        if (client.json()) {
            return;
        }
        TestResult plain = results.get(0);
        boolean allPass = results.stream().allMatch(result -> result.verdict() == TestResult.Verdict.PASS);
        for (TestResult result : results) {
            boolean passed = result.verdict() == TestResult.Verdict.PASS;
            if (passed && !result.variant().isEmpty() && !verbose) {
                continue;
            }
            String also = result.variant().isEmpty() && allPass ? otherRuns(results) : "";
            console.out()
                    .println(String.format(
                            Locale.ROOT,
                            "%-5s %s%s",
                            result.verdict(),
                            result.name(),
                            passed ? "  (" + result.summary() + also + ")" : ""));
            // A script that fails whatever the setting would say the same thing a dozen times.
            boolean repeats = !result.variant().isEmpty() && result.summary().equals(plain.summary());
            String body = (passed || repeats ? "" : result.report() + "\n")
                    + (repeats
                            ? ""
                            : result.warnings().stream()
                                    .map(warning -> "warning: " + warning + "\n")
                                    .collect(Collectors.joining()))
                    + (verbose ? result.transcript() : "");
            console.out().print(body.indent(6));
            console.out().flush();
        }
    }

    /** What a script passed besides its ordinary run. */
    private static String otherRuns(List<TestResult> results) {
        long onParts =
                results.stream().filter(result -> result.part().isPresent()).count();
        long settings = results.size() - 1 - onParts;
        return (settings > 0 ? "; and under " + settings + " other settings" : "")
                + (onParts > 0 ? "; and on " + onParts + (onParts == 1 ? " random part" : " random parts") : "");
    }

    private int summarise(Console console, List<TestResult> results) {
        Map<TestResult.Verdict, Long> counts =
                results.stream().collect(Collectors.groupingBy(TestResult::verdict, Collectors.counting()));
        long passed = counts.getOrDefault(TestResult.Verdict.PASS, 0L);
        long failed = counts.getOrDefault(TestResult.Verdict.FAIL, 0L);
        long errors = counts.getOrDefault(TestResult.Verdict.ERROR, 0L);
        console.out()
                .println(
                        client.json()
                                ? Json.write(Json.object(
                                        "passed",
                                        passed,
                                        "failed",
                                        failed,
                                        "errors",
                                        errors,
                                        "results",
                                        results.stream().map(TestResult::json).toList()))
                                : "\n" + passed + " passed, " + failed + " failed"
                                        + (errors > 0 ? ", " + errors + " could not run" : ""));
        return errors > 0 ? Console.BAD_INPUT : failed > 0 ? Console.FAILED : Console.DONE;
    }

    private static List<TestResult> finished(CompletableFuture<List<TestResult>> run) {
        try {
            return run.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
