package dev.blemu.cli.subcommand;

import dev.blemu.cli.command.Command;
import dev.blemu.cli.command.CommandException;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.command.Words;
import dev.blemu.cli.console.Console;
import dev.blemu.cli.console.Shutdown;
import dev.blemu.cli.console.SignalHandlers;
import dev.blemu.cli.exec.Execution;
import dev.blemu.cli.exec.Launch;
import dev.blemu.cli.exec.RunLog;
import dev.blemu.cli.exec.RunOutcome;
import dev.blemu.cli.exec.SignalRelay;
import dev.blemu.cli.options.BenchOptions;
import dev.blemu.cli.options.ClientOptions;
import dev.blemu.cli.options.ProgramOptions;
import dev.blemu.cli.options.ServerChoice;
import dev.blemu.cli.output.Outputs;
import dev.blemu.cli.output.ReportFile;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.cli.script.ScriptPlayer;
import dev.blemu.cli.script.Step;
import dev.blemu.cli.view.StatusView;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.protocol.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code exec}: runs an unmodified program against a bench. */
final class ExecCommand extends Subcommand {
    /** As timeout(1) has it. */
    private static final int TIMED_OUT = 124;

    private static final int MAX_TRANSCRIPT_LINES = 1_000_000;

    @Mixin
    private ProgramOptions program = new ProgramOptions();

    @Option(
            names = "--inject",
            paramLabel = "FAULT",
            description = "Inject a fault as the program starts, like 'address-nack skip=2 count=1'. Can be repeated.")
    private List<String> faults = new ArrayList<>();

    @Option(
            names = "--transcript",
            paramLabel = "FILE",
            description = "Write the run's transfers and other events, with their bench times.")
    private @Nullable Path transcript;

    @Mixin
    private BenchOptions bench = new BenchOptions();

    @Mixin
    private ClientOptions client = new ClientOptions();

    @Override
    public int run(Console console) throws IOException {
        BenchSetup setup = program.prepare(console, bench);
        Optional<Duration> limit = program.limit();
        Outputs outputs = new Outputs().reading(setup.files()).reading(List.of(Path.of("/dev/stdin")));
        ProgramOptions.Launcher launcher = program.launcher(console, client, outputs);
        Optional<String> existing = existingBench(console, setup);
        Optional<Path> log = Optional.ofNullable(transcript).map(path -> outputs.allow("--transcript", path));
        try (ServerChoice host = new ServerChoice(console, client, bench, outputs);
                Remote remote = host.connect()) {
            existing.ifPresent(name -> use(remote, name, setup));
            CreateBench alike = existing.map(CreateBench::copyOf)
                    .orElseGet(() -> setup.withClock("manual").request());
            List<Step> steps = program.steps(host, alike);
            List<Command> injections = faults(host, alike);
            // No file is opened until everything has been checked.
            Optional<ReportFile> file = log.map(ReportFile::new);
            if (existing.isEmpty()) {
                host.create(remote, setup.request(), Optional.empty());
            }
            // After SIGKILL, the transcript must not be that of an earlier run.
            file.filter(ReportFile::canBeRewritten).ifPresent(report -> report.write(""));
            RunLog lines = new RunLog(
                    remote,
                    file.isPresent() ? MAX_TRANSCRIPT_LINES : 0,
                    console.err()::println,
                    console::warn,
                    event -> {});
            Optional<ScriptPlayer.Listener> listener =
                    file.isPresent() || !steps.isEmpty() ? Optional.of(lines) : Optional.empty();
            List<Status.Warning> earlier = warnings(remote);
            Launch launch = launcher.on(host);
            Execution execution = new Execution(launch, remote, new Execution.Plan(steps, injections, listener, limit));
            SignalHandlers relay = SignalRelay.to(execution, console.interactive());
            Shutdown.Step saving = Shutdown.register(
                    Shutdown.Stage.REPORTS, () -> file.ifPresent(report -> report.write(lines.toString())));
            RunOutcome outcome;
            try (relay;
                    saving) {
                outcome = execution.run(ProcessBuilder::inheritIO);
            }
            outcome.program().notes().forEach(console::warn);
            if (!outcome.program().usedBench()) {
                console.warn("the program never opened an emulated device; its bus is /dev/i2c-"
                        + launch.devices().bus());
            }
            if (outcome.lost().isEmpty()) {
                sumUp(console, earlier, warnings(remote));
            }
            return status(console, outcome, !steps.isEmpty());
        }
    }

    /** On a server that the user has named, the program gets its bench, unless settings call for a new one. */
    private Optional<String> existingBench(Console console, BenchSetup setup) {
        Optional<String> named = client.bench(console);
        if (client.server(console).isPresent()) {
            return named.or(() -> Optional.of("default").filter(usual -> setup.equals(BenchSetup.NONE)));
        }
        if (named.isPresent()) {
            throw new InputException("--bench names a bench of a running server, so it needs --connect");
        }
        return named;
    }

    private static void use(Remote remote, String name, BenchSetup setup) {
        remote.use(name);
        String clock = remote.description().summary().clock();
        Optional<String> conflict = setup.conflictWith(remote.description())
                .or(() -> setup.clock()
                        .filter(wanted -> !wanted.equals(clock))
                        .map(wanted -> "clock " + wanted + " is wanted, but the bench " + name + " has " + clock));
        if (conflict.isPresent()) {
            throw new InputException(conflict.get());
        }
    }

    /** They are tried on a bench of their own first, so that a bad one leaves nothing half done. */
    private List<Command> faults(ServerChoice host, CreateBench alike) {
        if (faults.isEmpty()) {
            return List.of();
        }
        try (Remote scratch = host.connect()) {
            scratch.create(alike);
            List<Command> commands = faults.stream()
                    .map(fault -> Verb.INJECT.parse(Words.of(fault)))
                    .toList();
            commands.forEach(command -> command.check(scratch));
            return commands;
        } catch (CommandException e) {
            throw new InputException("--inject", e.getMessage());
        }
    }

    private static List<Status.Warning> warnings(Remote remote) {
        return remote.call(new BenchRequest.ListWarnings(Optional.empty())).warnings();
    }

    private static void sumUp(Console console, List<Status.Warning> before, List<Status.Warning> after) {
        after.stream()
                .filter(warning -> !before.contains(warning))
                .forEach(warning -> console.warn(StatusView.warning(warning)));
    }

    private int status(Console console, RunOutcome outcome, boolean hasScript) {
        int own = outcome.stop()
                .map(stop -> console.fail(stop.badInput() ? Console.BAD_INPUT : Console.FAILED, stop.report()))
                .orElse(Console.DONE);
        if (outcome.lost().isPresent()) {
            own = console.fail(
                    hasScript ? Console.NO_SERVER : Console.DONE, outcome.lost().get());
        }
        if (outcome.program().timedOut()) {
            if (outcome.stop().isEmpty() && outcome.expectations() > 0) {
                console.err()
                        .println("blemu: the script found no failure, in " + outcome.expectations()
                                + (outcome.expectations() == 1 ? " expectation" : " expectations"));
            }
            return console.fail(
                    TIMED_OUT,
                    "the program was killed after "
                            + Format.nanos(program.limit().orElseThrow().toNanos()) + ", at bench time "
                            + Format.nanos(outcome.endNanos()) + "; to end a service in the normal way, give --until");
        }
        int status = outcome.program().status().orElse(0);
        return status != 0 ? status : own;
    }
}
