package dev.blemu.cli.sweep;

import dev.blemu.cli.command.Command;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.command.Words;
import dev.blemu.cli.exec.AvrRunner;
import dev.blemu.cli.exec.Debugger;
import dev.blemu.cli.exec.Execution;
import dev.blemu.cli.exec.Launch;
import dev.blemu.cli.exec.RunLog;
import dev.blemu.cli.exec.RunOutcome;
import dev.blemu.cli.options.Shard;
import dev.blemu.cli.script.ScriptPlayer;
import dev.blemu.cli.script.Step;
import dev.blemu.cli.suite.TestResult;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The clean run of a program, and the runs with faults that are measured against it. */
public final class Sweep {
    private static final Duration SHORTEST_LIMIT = Duration.ofSeconds(2);
    private static final int LIMIT_FACTOR = 10;

    /** For the clean run, which nothing can be measured against. */
    private static final Duration FIRST_LIMIT = Duration.ofSeconds(60);

    /** What gdb may take on top of a run's limit. */
    private static final Duration DEBUGGER_LIMIT = Duration.ofSeconds(30);

    /** The program does not work even without a fault. */
    public static final class CleanRunFailed extends RuntimeException {
        private static final long serialVersionUID = 1L;

        CleanRunFailed(String message) {
            super(message, null, false, false);
        }
    }

    /**
     * Which runs to make.
     *
     * @param kinds the kinds of fault to try, or none for all
     * @param every whether to try each transfer, and not only a sample of those that are alike
     * @param lasting whether a bus fault stays for the rest of the run
     */
    public record Scope(List<String> kinds, boolean every, boolean lasting, Shard shard) {}

    private final Launch launch;
    private final List<Step> script;
    private final Run clean;
    private final Traffic traffic;
    private final Duration limit;
    private final List<Trial> trials;
    private final int leftOut;
    private final Overtime overtime;

    /**
     * Makes the clean run, on the bench of {@code remote}.
     *
     * @param notes hears what the user should know about the clean run
     */
    public Sweep(
            Launch launch,
            List<Step> script,
            Remote remote,
            Scope scope,
            Optional<Duration> timeLimit,
            Consumer<String> notes)
            throws IOException {
        this.launch = launch;
        this.script = script;
        Description bench = remote.description();
        List<Description.FaultKind> kinds = Trial.kinds(bench, scope.kinds);
        List<Event> events = new ArrayList<>();
        Predicate<Event.Transfer> isScripts = remote.ownTransfers();
        clean = Run.of(launch, script, List.of(), timeLimit.orElse(FIRST_LIMIT), remote, notes, events::add);
        RunOutcome outcome = clean.outcome();
        outcome.program().notes().forEach(notes);
        Optional<String> problem = outcome.program().timedOut()
                ? Optional.of("it did not end within "
                        + Format.nanos(timeLimit.orElse(FIRST_LIMIT).toNanos()) + "; a service needs --until")
                : clean.hasFailed() ? Optional.of(clean.exit()) : outcome.stop().map(ScriptPlayer.Stop::report);
        if (problem.isPresent()) {
            throw new CleanRunFailed(("the program fails even without a fault: " + problem.get() + "\n"
                            + clean.output().indent(2))
                    .stripTrailing());
        }
        traffic = Traffic.of(bench, outcome, events, isScripts);
        if (traffic.transfers().isEmpty() && !traffic.hasPins()) {
            throw new InputException(
                    launch.runner() instanceof AvrRunner
                            ? "the firmware made no transfer and drove no pin, so there is nothing to sweep"
                            : "the program made no transfer on /dev/i2c-"
                                    + launch.devices().bus()
                                    + " and drove no pin, so there is nothing to sweep; is --bus right?");
        }
        Set<Integer> chosen = scope.every
                ? IntStream.range(0, traffic.transfers().size()).boxed().collect(Collectors.toSet())
                : Sampling.choose(traffic.transfers());
        List<Trial> onBus = Trial.onBus(kinds, traffic, chosen::contains, scope.lasting);
        leftOut = onBus.isEmpty() ? 0 : traffic.transfers().size() - chosen.size();
        List<Trial> all = Stream.concat(onBus.stream(), Trial.onCircuit(kinds, traffic).stream())
                .toList();
        if (all.isEmpty()) {
            throw new InputException(
                    "--fault",
                    "no fault of the kind " + String.join(" or ", scope.kinds)
                            + " can strike anything that the program does");
        }
        trials = scope.shard.of(all, "the sweep", "runs", notes);
        limit = timeLimit.orElse(Duration.ofSeconds(SHORTEST_LIMIT
                .plus(outcome.program().took().multipliedBy(LIMIT_FACTOR))
                .toSeconds()));
        overtime = new Overtime(launch, script, limit);
    }

    /** How many runs with a fault there are. */
    public int size() {
        return trials.size();
    }

    /** How many of the clean run's transfers are not tried, because others stand for them. */
    public int leftOut() {
        return leftOut;
    }

    /** A stand-in for each of their results. */
    public List<TestResult> unfinished() {
        return trials.stream()
                .map(trial -> TestResult.unfinished(trial.fault(), trial.point()))
                .toList();
    }

    /** How long each of them may take. */
    public Duration limit() {
        return limit;
    }

    /** Makes one of the runs. {@code benches} gives a connection with a new bench. */
    public TrialResult attempt(int index, Supplier<Remote> benches) throws IOException {
        Trial trial = trials.get(index);
        List<Command> faults = List.of(Verb.INJECT.parse(Words.of(trial.fault())));
        Diagnosis diagnosis = new Diagnosis(traffic, trial);
        Run run;
        try (Remote remote = benches.get()) {
            run = Run.of(launch, script, faults, limit, remote, note -> {}, Run.programsTransfers(remote, diagnosis));
        }
        RunOutcome outcome = run.outcome();
        List<String> differences = run.differences(clean);
        boolean isInDoubt = run.hasLasted(launch)
                && trial.target() instanceof Trial.OnTransfer
                && (!differences.isEmpty() || diagnosis.hasFallenSilent());
        TrialResult.Kind kind = TrialResult.Kind.SILENT;
        String detail;
        if (outcome.program().timedOut()) {
            kind = TrialResult.Kind.HANG;
            detail = "still running after " + Format.nanos(limit.toNanos());
        } else if (run.hasFailed()) {
            kind = outcome.program().signal().or(run::crash).isPresent()
                    ? TrialResult.Kind.CRASH
                    : TrialResult.Kind.REPORTED;
            detail = run.exit();
        } else if (isInDoubt ? !overtime.recovers(faults, benches) : !differences.isEmpty()) {
            detail = differences.isEmpty() ? "it makes no transfer after that one" : String.join("; ", differences);
        } else if (clean.hasLasted(launch) && !run.hasLasted(launch)) {
            detail = "it ended at " + Format.nanos(outcome.endNanos())
                    + ", and the clean run went on until it was stopped";
        } else if (outcome.stop().isPresent()) {
            detail = outcome.stop().get().summary();
        } else {
            kind = TrialResult.Kind.RECOVERED;
            detail = differences.isEmpty()
                    ? "the bench ends as after the clean run"
                    : "it is behind at --until, and goes on working";
        }
        return new TrialResult(
                trial.fault(),
                trial.point(),
                kind,
                detail,
                Optional.of(kind)
                        .filter(TrialResult.Kind::isFailure)
                        .map(failure -> diagnosis.cause(failure, name -> run.changed(name, clean))),
                kind.isFailure() ? run.output() + run.events() : "",
                outcome.program().took());
    }

    /** Groups the failures by cause. To find their source lines, it may make one more run, on the new bench of {@code remote}. */
    public List<Finding> findings(List<TrialResult> results, Remote remote, Consumer<String> notes) throws IOException {
        Set<Integer> struck = results.stream()
                .flatMap(result -> result.cause().flatMap(Cause::transfer).stream())
                .collect(Collectors.toSet());
        Optional<Debugger> debugger = struck.isEmpty() ? Optional.empty() : Debugger.of(launch, notes);
        Blame blame = debugger.isPresent()
                ? blame(debugger.get(), Blame.stopsFor(struck, traffic.transfers()), remote, notes)
                : Blame.UNKNOWN;
        return Finding.of(results, blame::at);
    }

    private Blame blame(Debugger debugger, List<Integer> stops, Remote remote, Consumer<String> notes)
            throws IOException {
        List<Event.Transfer> made = new ArrayList<>();
        Map<Integer, List<Debugger.Frame>> stacks = new HashMap<>();
        try (ScratchFile commands = new ScratchFile();
                ScratchFile output = new ScratchFile()) {
            Launch debugged = debugger.launch(
                    stops.stream()
                            .map(index -> traffic.transfers().get(index).nanos())
                            .toList(),
                    commands.path());
            RunLog log = new RunLog(remote, 0, printed -> {}, note -> {}, Run.programsTransfers(remote, made::add));
            new Execution(
                            debugged,
                            remote,
                            new Execution.Plan(
                                    script, List.of(), Optional.of(log), Optional.of(limit.plus(DEBUGGER_LIMIT))))
                    .run(builder -> Debugger.prepare(output.collect(builder)));
            // A stack counts only while the run is the same as the clean one.

            long same = IntStream.range(
                            0, Math.min(made.size(), traffic.transfers().size()))
                    .takeWhile(
                            index -> isSame(made.get(index), traffic.transfers().get(index)))
                    .count();
            Debugger.stacks(new String(Files.readAllBytes(output.path()), StandardCharsets.UTF_8))
                    .forEach((stop, stack) -> {
                        if (stop < stops.size() && stops.get(stop) < same) {
                            stacks.put(stops.get(stop), stack);
                        }
                    });
        }
        if (stacks.size() < stops.size()) {
            notes.accept(
                    "under gdb the program did not stop at every transfer as planned, so some findings have no source line");
        }
        return new Blame(traffic.transfers(), stacks);
    }

    private static boolean isSame(Event.Transfer one, Event.Transfer other) {
        return one.nanos() == other.nanos() && one.messages().equals(other.messages());
    }
}
