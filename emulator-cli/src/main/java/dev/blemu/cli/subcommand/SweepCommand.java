package dev.blemu.cli.subcommand;

import dev.blemu.cli.command.Remote;
import dev.blemu.cli.console.Console;
import dev.blemu.cli.console.Shutdown;
import dev.blemu.cli.options.BenchOptions;
import dev.blemu.cli.options.ClientOptions;
import dev.blemu.cli.options.ProgramOptions;
import dev.blemu.cli.options.ServerChoice;
import dev.blemu.cli.options.Shard;
import dev.blemu.cli.output.Outputs;
import dev.blemu.cli.output.ReportFile;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.cli.script.Step;
import dev.blemu.cli.suite.LiveReport;
import dev.blemu.cli.suite.TestResult;
import dev.blemu.cli.sweep.Sweep;
import dev.blemu.cli.sweep.SweepProgress;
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
import java.util.function.IntFunction;
import java.util.function.Supplier;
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
            names = "--every",
            description =
                    "Try every transfer. By default, the first, second and last of those that are alike stand for the rest.")
    private boolean every;

    @Option(
            names = "--lasting",
            description = "Keep each bus fault for the rest of the run. This finds a retry with no limit.")
    private boolean lasting;

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            description = "Make only the Ith of N shares of the runs, counted from 1.")
    private String shard = "1/1";

    @Option(
            names = {"-j", "--jobs"},
            paramLabel = "N",
            description = "Runs to make at once. Default: 1, as the program may not expect company.")
    private String jobs = "1";

    @Option(
            names = {"-v", "--verbose"},
            description = "List every run, as well as the findings.")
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
        Sweep.Scope scope = new Sweep.Scope(kinds, every, lasting, Shard.parse(shard));
        if (client.bench(console).isPresent()) {
            throw new InputException(
                    "sweep needs a new bench for each run, so it cannot go with --bench or BLEMU_BENCH");
        }
        Outputs outputs = new Outputs().reading(setup.files());
        ProgramOptions.Launcher launcher = program.launcher(console, client, outputs);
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
                sweep = new Sweep(launcher.on(host), steps, remote, scope, limit, console::warn);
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
            SweepReport blank = new SweepReport(
                    List.of(), List.of(), sweep.leftOut(), optionsOfTheRun(), program.command(), sweep.limit());
            Supplier<Remote> benches = () -> withNewBench(host, params);
            List<TrialResult> results = attempts(console, sweep.size(), threads, index -> () -> {
                TrialResult result = sweep.attempt(index, benches);
                live.finished(index, List.of(blank.testCase(result)));
                return result;
            });
            SweepReport report;
            try (Remote own = benches.get()) {
                report = blank.with(results, sweep.findings(results, own, console::warn));
            }
            IntStream.range(0, results.size())
                    .forEach(index -> live.finished(index, List.of(report.testCase(results.get(index)))));
            console.out().println(client.json() ? Json.write(report.json()) : report.text(verbose));
            return report.hasFailures() ? Console.FAILED : Console.DONE;
        }
    }

    private static Remote withNewBench(ServerChoice host, CreateBench params) {
        Remote remote = host.connect();
        try {
            remote.create(params);
            return remote;
        } catch (RuntimeException e) {
            remote.close();
            throw e;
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
            SweepProgress progress = new SweepProgress(console, count, System::nanoTime);
            for (Future<TrialResult> run : runs) {
                results.add(run.get());
                progress.count(results.get(results.size() - 1));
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

    private List<String> optionsOfTheRun() {
        return spec.options().stream()
                .filter(option -> OF_THE_RUN.contains(option.longestName()))
                .flatMap(option ->
                        option.originalStringValues().stream().flatMap(value -> Stream.of(option.longestName(), value)))
                .toList();
    }
}
