package dev.blemu.cli.subcommand;

import dev.blemu.cli.command.Remote;
import dev.blemu.cli.console.Console;
import dev.blemu.cli.console.Shutdown;
import dev.blemu.cli.exec.Launch;
import dev.blemu.cli.options.BenchOptions;
import dev.blemu.cli.options.ClientOptions;
import dev.blemu.cli.options.ProgramOptions;
import dev.blemu.cli.options.ServerChoice;
import dev.blemu.cli.output.Outputs;
import dev.blemu.cli.output.ReportFile;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.cli.script.Step;
import dev.blemu.cli.suite.LiveReport;
import dev.blemu.cli.suite.TestResult;
import dev.blemu.cli.sweep.Sweep;
import dev.blemu.cli.sweep.SweepReport;
import dev.blemu.cli.sweep.TrialResult;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.protocol.codec.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code sweep}: {@code exec} once for each fault at each point. */
final class SweepCommand extends Subcommand {
    /** The options that make a run what it is, and so belong in the command that reproduces it. */
    private static final Set<String> OF_THE_RUN = Set.of(
            "--script",
            "--until",
            "--bus",
            "--adapter",
            "--intercept",
            "--mcu",
            "--quirk",
            "--board",
            "--clock",
            "--corner",
            "--reading",
            "--seed");

    private static final String CLEAN_RUN = "the run without a fault";
    private static final int PROGRESS_LINES = 10;

    @Mixin
    private ProgramOptions program = new ProgramOptions();

    @Option(names = "--junit", paramLabel = "FILE", description = "Write a JUnit XML report.")
    private @Nullable Path junit;

    @Option(
            names = "--fault",
            paramLabel = "KIND",
            split = ",",
            description = "Try only these kinds of fault, or 'bus' or 'circuit'. Can be repeated.")
    private List<String> kinds = new ArrayList<>();

    @Option(
            names = {"-j", "--jobs"},
            paramLabel = "N",
            description = "Runs to make at once. Default: 1, as the program may not expect company.")
    private String jobs = "1";

    @Option(
            names = {"-v", "--verbose"},
            description = "List every run, not only the failures.")
    private boolean verbose;

    @Mixin
    private BenchOptions bench = new BenchOptions();

    @Mixin
    private ClientOptions client = new ClientOptions();

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Override
    public int run(Console console) throws IOException {
        try (Shutdown.Step starting = LiveReport.whileStarting(Optional.ofNullable(junit), "blemu sweep")) {
            return run(console, starting);
        }
    }

    private int run(Console console, Shutdown.Step starting) throws IOException {
        BenchSetup setup = program.prepare(console, bench);
        CreateBench params = setup.request();
        int threads = InputException.inField("--jobs", () -> (int) Values.whole(jobs, 1, 256));
        Optional<Duration> limit = program.limit();
        if (client.bench(console).isPresent()) {
            throw new InputException(
                    "sweep needs a new bench for each run, so it cannot go with --bench or BLEMU_BENCH");
        }
        Outputs outputs = new Outputs().reading(setup.files());
        Function<ServerChoice, Launch> launcher = program.launcher(console, client, outputs);
        Optional<Path> xml = Optional.ofNullable(junit).map(path -> outputs.allow("--junit", path));
        try (ServerChoice host = new ServerChoice(console, client, bench, outputs);
                LiveReport live = new LiveReport(
                        xml.map(ReportFile::new), "blemu sweep", List.of(TestResult.unfinished(CLEAN_RUN, "")));
                Remote remote = host.connect()) {
            starting.close();
            List<Step> steps = program.steps(host, setup.withClock("manual").request());
            host.create(remote, params, Optional.empty());
            Sweep sweep;
            try {
                sweep = new Sweep(launcher.apply(host), steps, remote, kinds, limit, console::warn);
            } catch (Sweep.CleanRunFailed e) {
                String why = String.valueOf(e.getMessage());
                live.finished(0, List.of(TestResult.failed(CLEAN_RUN, why)));
                return console.fail(Console.FAILED, why);
            } catch (InputException e) {
                live.finished(0, List.of(TestResult.failed(CLEAN_RUN, String.valueOf(e.getMessage()))));
                throw e;
            }
            live.expect(sweep.unfinished());
            console.err()
                    .println("blemu: the clean run has passed; trying " + sweep.size() + " faults, with "
                            + Format.nanos(sweep.limit().toNanos()) + " for each");
            SweepReport blank = new SweepReport(List.of(), optionsOfTheRun(), program.command(), sweep.limit());
            SweepReport report = blank.with(attempts(console, sweep.size(), threads, index -> () -> {
                try (Remote own = host.connect()) {
                    own.create(params);
                    TrialResult result = sweep.attempt(index, own);
                    live.finished(index, List.of(blank.testCase(result)));
                    return result;
                }
            }));
            console.out().println(client.json() ? Json.write(report.json()) : report.table(verbose));
            return report.hasFailures() ? Console.FAILED : Console.DONE;
        }
    }

    private static List<TrialResult> attempts(
            Console console, int count, int threads, IntFunction<Callable<TrialResult>> attempt) throws IOException {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<Future<TrialResult>> runs = IntStream.range(0, count)
                    .mapToObj(attempt)
                    .map(pool::submit)
                    .toList();
            List<TrialResult> results = new ArrayList<>();
            for (Future<TrialResult> run : runs) {
                results.add(run.get());
                showProgress(console, results, runs.size());
            }
            return results;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException cause) {
                throw cause;
            }
            throw new IOException(
                    String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage()), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the sweep was interrupted", e);
        } finally {
            pool.shutdownNow();
        }
    }

    /** One line that is written over on a terminal, and a line for each tenth in a log. */
    private static void showProgress(Console console, List<TrialResult> results, int total) {
        int done = results.size();
        String line = "blemu: " + done + " of " + total + ", "
                + results.stream().filter(result -> result.kind().isFailure()).count() + " failed";
        if (console.interactive()) {
            console.err().print("\r" + line + (done == total ? "\n" : ""));
            console.err().flush();
        } else if (done * PROGRESS_LINES / total > (done - 1) * PROGRESS_LINES / total) {
            console.err().println(line);
        }
    }

    private List<String> optionsOfTheRun() {
        return spec.options().stream()
                .filter(option -> OF_THE_RUN.contains(option.longestName()))
                .flatMap(option ->
                        option.originalStringValues().stream().flatMap(value -> Stream.of(option.longestName(), value)))
                .toList();
    }
}
