package dev.blemu.cli.sweep;

import dev.blemu.cli.command.Command;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.command.Words;
import dev.blemu.cli.console.Shutdown;
import dev.blemu.cli.exec.AvrRunner;
import dev.blemu.cli.exec.Execution;
import dev.blemu.cli.exec.Launch;
import dev.blemu.cli.exec.RunLog;
import dev.blemu.cli.exec.RunOutcome;
import dev.blemu.cli.script.ScriptPlayer;
import dev.blemu.cli.script.Step;
import dev.blemu.cli.suite.TestResult;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The clean run of a program, and the runs with faults that are measured against it. */
public final class Sweep {
    /** A difference counts only if it is still there after this long, which outlasts the chips' start-up and shutdown. */
    private static final Duration SETTLING = Duration.ofMillis(100);

    private static final Duration SHORTEST_LIMIT = Duration.ofSeconds(2);
    private static final int LIMIT_FACTOR = 10;

    /** For the clean run, which nothing can be measured against. */
    private static final Duration FIRST_LIMIT = Duration.ofSeconds(60);

    private static final int KEPT_LINES = 40;
    private static final int KEPT_BYTES = 4096;

    /** The program does not work even without a fault. */
    public static final class CleanRunFailed extends RuntimeException {
        private static final long serialVersionUID = 1L;

        CleanRunFailed(String message) {
            super(message, null, false, false);
        }
    }

    private record Run(RunOutcome outcome, EndState atEnd, EndState settled, String output, String events) {}

    private final Launch launch;
    private final List<Step> script;
    private final Run clean;
    private final Duration limit;
    private final List<Trial> trials;

    /**
     * Makes the clean run, on the bench of {@code remote}.
     *
     * @param only the kinds of fault to try, or none for all
     * @param notes hears what the user should know about the clean run
     */
    public Sweep(
            Launch launch,
            List<Step> script,
            Remote remote,
            List<String> only,
            Optional<Duration> timeLimit,
            Consumer<String> notes)
            throws IOException {
        this.launch = launch;
        this.script = script;
        Description bench = remote.description();
        List<Description.FaultKind> kinds = Trial.kinds(bench, only);
        List<Event> events = new ArrayList<>();
        clean = run(remote, List.of(), timeLimit.orElse(FIRST_LIMIT), notes, events::add);
        RunOutcome outcome = clean.outcome;
        outcome.program().notes().forEach(notes);
        Optional<String> problem = outcome.program().timedOut()
                ? Optional.of("it did not end within "
                        + Format.nanos(timeLimit.orElse(FIRST_LIMIT).toNanos()) + "; a service needs --until")
                : outcome.program().status().orElse(0) != 0
                        ? Optional.of(exit(outcome))
                        : outcome.stop().map(ScriptPlayer.Stop::report);
        if (problem.isPresent()) {
            throw new CleanRunFailed(
                    ("the program fails even without a fault: " + problem.get() + "\n" + clean.output.indent(2))
                            .stripTrailing());
        }
        List<Event> during = events.stream()
                .filter(event -> event instanceof Event.OnBench timed && timed.nanos() <= outcome.endNanos())
                .toList();
        List<Event.Transfer> transfers = ofType(during, Event.Transfer.class).stream()
                .filter(transfer -> transfer.nanos() > outcome.program().startNanos())
                .toList();
        if (transfers.isEmpty() && ofType(during, Event.Pin.class).isEmpty()) {
            throw new InputException(
                    launch.runner() instanceof AvrRunner
                            ? "the firmware made no transfer and drove no pin, so there is nothing to sweep"
                            : "the program made no transfer on /dev/i2c-"
                                    + launch.devices().bus()
                                    + " and drove no pin, so there is nothing to sweep; is --bus right?");
        }
        trials = Stream.concat(
                        Trial.onBus(kinds, transfers, bench).stream(),
                        Trial.onCircuit(kinds, ofType(during, Event.State.class), outcome, bench).stream())
                .toList();
        if (trials.isEmpty()) {
            throw new InputException(
                    "--fault", "the program does nothing that " + String.join(" or ", only) + " could strike");
        }
        limit = timeLimit.orElse(Duration.ofSeconds(SHORTEST_LIMIT
                .plus(outcome.program().took().multipliedBy(LIMIT_FACTOR))
                .toSeconds()));
    }

    /** How many runs with a fault there are. */
    public int size() {
        return trials.size();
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

    /** Makes one of the runs, on the new bench of {@code remote}. */
    public TrialResult attempt(int index, Remote remote) throws IOException {
        Trial trial = trials.get(index);
        Run run = run(remote, List.of(Verb.INJECT.parse(Words.of(trial.fault()))), limit, note -> {}, event -> {});
        RunOutcome outcome = run.outcome;
        List<String> differences =
                run.settled.differences(clean.settled).isEmpty() ? List.of() : run.atEnd.differences(clean.atEnd);
        TrialResult.Kind kind = TrialResult.Kind.SILENT;
        String detail;
        if (outcome.program().timedOut()) {
            kind = TrialResult.Kind.HANG;
            detail = "still running after " + Format.nanos(limit.toNanos());
        } else if (outcome.program().status().orElse(0) != 0) {
            kind = outcome.program().signal().isPresent() ? TrialResult.Kind.CRASH : TrialResult.Kind.REPORTED;
            detail = exit(outcome);
        } else if (!differences.isEmpty()) {
            detail = String.join("; ", differences);
        } else if (outcome.stop().isPresent()) {
            detail = outcome.stop().get().summary();
        } else {
            kind = TrialResult.Kind.RECOVERED;
            detail = "the bench ends as after the clean run";
        }
        return new TrialResult(
                trial.fault(),
                trial.point(),
                kind,
                detail,
                kind.isFailure() ? run.output + run.events : "",
                outcome.program().took());
    }

    private Run run(
            Remote remote, List<Command> faults, Duration timeLimit, Consumer<String> notes, Consumer<Event> events)
            throws IOException {
        RunLog log = new RunLog(remote, KEPT_LINES, printed -> {}, notes, events);
        Path output = Files.createTempFile("blemu-", ".out");
        Shutdown.Step deleting = Shutdown.register(Shutdown.Stage.PROGRAMS, output.toFile()::delete);
        try (deleting) {
            RunOutcome outcome = new Execution(
                            launch,
                            remote,
                            new Execution.Plan(script, faults, Optional.of(log), Optional.of(timeLimit)))
                    .run(builder -> builder.redirectInput(new File("/dev/null"))
                            .redirectErrorStream(true)
                            .redirectOutput(output.toFile()));
            EndState atEnd = EndState.of(remote);
            remote.clock().move(SETTLING.toNanos());
            return new Run(outcome, atEnd, EndState.of(remote), tail(output), log.toString());
        }
    }

    private static String tail(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(Math.max(0, Files.size(file) - KEPT_BYTES));
            return new String(in.readNBytes(KEPT_BYTES), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> Names.printable(line) + "\n")
                    .collect(Collectors.joining());
        }
    }

    private static String exit(RunOutcome outcome) {
        return outcome.program()
                .signal()
                .map(signal -> "killed by " + signal)
                .orElse("exit status " + outcome.program().status().orElseThrow());
    }

    private static <E extends Event> List<E> ofType(List<Event> events, Class<E> type) {
        return events.stream().filter(type::isInstance).map(type::cast).toList();
    }
}
