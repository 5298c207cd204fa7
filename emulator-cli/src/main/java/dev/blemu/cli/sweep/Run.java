package dev.blemu.cli.sweep;

import dev.blemu.cli.command.Command;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.exec.Execution;
import dev.blemu.cli.exec.Launch;
import dev.blemu.cli.exec.RunLog;
import dev.blemu.cli.exec.RunOutcome;
import dev.blemu.cli.script.Step;
import dev.blemu.protocol.Event;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * One run of the program, and the bench that it has left.
 *
 * @param crash how a runtime has described a crash that it caught
 * @param output the end of what the program has printed
 */
record Run(RunOutcome outcome, EndState atEnd, EndState settled, Optional<String> crash, String output, RunLog events) {
    /** A difference counts only if it is still there after this long, which outlasts the chips' start-up and shutdown. */
    private static final Duration SETTLING = Duration.ofMillis(100);

    /** Sanitizers and Go catch a bad memory access, and then exit with an ordinary status. */
    private static final Pattern CAUGHT_CRASH =
            Pattern.compile("(?<=ERROR: )(?!Leak)\\w+Sanitizer: [\\w-]+|(?<=panic: )runtime error: [a-z ]*[a-z]");

    private static final int KEPT_LINES = 40;

    /** {@code limit} is on the wall clock. */
    static Run of(
            Launch launch,
            List<Step> script,
            List<Command> faults,
            Duration limit,
            Remote remote,
            Consumer<String> notes,
            Consumer<Event> events)
            throws IOException {
        RunLog log = new RunLog(remote, KEPT_LINES, printed -> {}, notes, events);
        try (ScratchFile output = new ScratchFile()) {
            RunOutcome outcome = new Execution(
                            launch, remote, new Execution.Plan(script, faults, Optional.of(log), Optional.of(limit)))
                    .run(output::collect);
            EndState atEnd = EndState.of(remote);
            remote.clock().move(SETTLING.toNanos());
            return new Run(outcome, atEnd, EndState.of(remote), output.find(CAUGHT_CRASH), output.tail(), log);
        }
    }

    /** Passes on the transfers of the program, and not those of a script on {@code remote}. */
    static Consumer<Event> programsTransfers(Remote remote, Consumer<Event.Transfer> sink) {
        Predicate<Event.Transfer> isScripts = remote.ownTransfers();
        return event -> {
            if (event instanceof Event.Transfer transfer && !isScripts.test(transfer)) {
                sink.accept(transfer);
            }
        };
    }

    /** A phrase for each way in which the bench stays other than after {@code clean}. */
    List<String> differences(Run clean) {
        return settled.differences(clean.settled).isEmpty() ? List.of() : atEnd.differences(clean.atEnd);
    }

    /** A register's value, if it is not as after {@code clean}. */
    Optional<Integer> changed(String register, Run clean) {
        return atEnd.changed(register, clean.atEnd).or(() -> settled.changed(register, clean.settled));
    }

    /** Whether the program was still running at {@code --until}. */
    boolean hasLasted(Launch launch) {
        return outcome.endNanos() >= launch.until().orElse(Long.MAX_VALUE);
    }

    boolean hasFailed() {
        return outcome.program().status().orElse(0) != 0;
    }

    String exit() {
        return outcome.program()
                .signal()
                .map(signal -> "killed by " + signal)
                .orElse("exit status " + outcome.program().status().orElseThrow()
                        + crash.map(how -> ", after " + how).orElse(""));
    }
}
