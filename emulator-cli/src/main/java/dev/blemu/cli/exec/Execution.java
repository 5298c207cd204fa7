package dev.blemu.cli.exec;

import dev.blemu.cli.command.Command;
import dev.blemu.cli.command.Pace;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.script.ScriptPlayer;
import dev.blemu.cli.script.Step;
import dev.blemu.client.link.LinkException;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.ProtocolException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One run of a program on the bench that a connection has selected. */
public final class Execution {
    /**
     * What is done around the program.
     *
     * @param faults commands that are run after the script's set-up, just before the program starts
     * @param listener hears the script and the bench's events; without one, a script is not played
     * @param limit how long the program may take on the wall clock
     */
    public record Plan(
            List<Step> script,
            List<Command> faults,
            Optional<ScriptPlayer.Listener> listener,
            Optional<Duration> limit) {}

    private final Launch launch;
    private final Remote remote;
    private final Plan plan;
    private final CountDownLatch gone = new CountDownLatch(1);
    private @Nullable ProgramPace pace;
    private boolean abandoned;
    private Optional<ScriptPlayer.Stop> stop = Optional.empty();
    private Optional<String> lost = Optional.empty();

    public Execution(Launch launch, Remote remote, Plan plan) {
        this.launch = launch;
        this.remote = remote;
        this.plan = plan;
    }

    /** Passes a signal on to the program. It gives false if none is running, and none will then be started.
     *
     * @param fromTerminal whether the terminal has sent it to the program too
     */
    public synchronized boolean signal(int number, boolean fromTerminal) {
        abandoned |= pace == null;
        return pace != null && pace.signal(number, fromTerminal);
    }

    /** Waits until no process of the run is left, and says whether that has come in time. */
    boolean awaitProgramEnd(Duration patience) throws InterruptedException {
        return gone.await(patience.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** {@code streams} says where the program's standard streams lead. */
    public RunOutcome run(UnaryOperator<ProcessBuilder> streams) throws IOException {
        Optional<ScriptPlayer> player = plan.listener.map(listener -> new ScriptPlayer(remote, listener));
        ScriptParts parts = ScriptParts.of(plan.script);
        try (ProgramPace program = prepare(streams)) {
            remote.clock().setPace(program);
            try {
                play(program, player, script -> script.play(parts.beside()));
                withServer(program, program::noteIfOutlasted);
                if (program.hasStarted() || (stop.isEmpty() && lost.isEmpty())) {
                    withServer(program, program::awaitEnd);
                    program.awaitEnd();
                }
                play(program, player, script -> {
                    remote.pump(Duration.ZERO);
                    parts.firstLateExpectation()
                            .ifPresent(
                                    line -> script.note(
                                            line,
                                            "this runs only after the program has ended; to check the program while it runs, put 'wait exit' after it"));
                    return script.takeViolation()
                            .or(() -> script.play(parts.afterwards()))
                            .or(() -> finish(program, script, parts));
                });
            } catch (ProgramPace.OutOfTime e) {
                play(program, player, ScriptPlayer::stopWatching);
            }
            return new RunOutcome(
                    program.end().orElse(ProgramEnd.NOT_STARTED),
                    program.endNanos(),
                    stop,
                    player.map(ScriptPlayer::expectations).orElse(0L),
                    lost);
        } finally {
            remote.clock().setPace(Pace.FREE);
        }
    }

    private static Optional<ScriptPlayer.Stop> finish(ProgramPace program, ScriptPlayer script, ScriptParts parts) {
        Optional<ScriptPlayer.Stop> stop = script.finish();
        if (parts.afterwards().isEmpty()) {
            program.noteIfOutlasted();
        }
        return stop;
    }

    private synchronized ProgramPace prepare(UnaryOperator<ProcessBuilder> streams) throws IOException {
        if (abandoned) {
            throw new InputException("blemu is ending");
        }
        pace = new ProgramPace(launch, remote, plan, streams, gone::countDown);
        return pace;
    }

    /** Plays a part of the script, unless an earlier one has stopped it. */
    private void play(
            ProgramPace program,
            Optional<ScriptPlayer> player,
            Function<ScriptPlayer, Optional<ScriptPlayer.Stop>> part) {
        withServer(program, () -> stop = stop.or(() -> player.flatMap(part)));
    }

    /** The program outlives the server: it gets errors, and what it makes of them is worth seeing. */
    private void withServer(ProgramPace program, Runnable action) {
        try {
            if (lost.isEmpty()) {
                action.run();
            }
        } catch (LinkException | ProtocolException e) {
            lost = Optional.of(String.valueOf(e.getMessage()));
            program.loseServer();
        }
    }
}
