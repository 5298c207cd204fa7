package dev.blemu.cli.exec;

import dev.blemu.cli.command.Pace;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.console.Shutdown;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.TextFiles;
import dev.blemu.protocol.Description;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs a program, and keeps a script in step with it. The program starts at the script's first wait. From then on a wait of the
 * script lasts until the program has moved the bench that far. Once the program has ended, waits move the bench themselves.
 */
final class ProgramPace implements Pace, AutoCloseable {
    /** How often events are taken in, and how late a script may be on the realtime clock. */
    private static final Duration TICK = Duration.ofMillis(5);

    /** {@code --timeout} has run out on the realtime clock, so the script has no time for its remaining waits. */
    static final class OutOfTime extends RuntimeException {
        private static final long serialVersionUID = 1L;

        OutOfTime() {
            super(null, null, false, false);
        }
    }

    private final Launch launch;
    private final Remote remote;
    private final Execution.Plan plan;
    private final UnaryOperator<ProcessBuilder> streams;
    private final Runnable whenGone;
    private final Description bench;
    private final boolean realtime;
    private final long until;
    private final SessionFolder folder;
    private final Shutdown.Step cleanUp;

    private @Nullable Supervisor supervisor;
    private @Nullable DirectLink direct;
    private boolean closed;
    private @Nullable ProgramEnd end;
    private boolean hasServer = true;
    private boolean outlasted;
    private long startNanos;
    private long endNanos;
    private long began;

    ProgramPace(
            Launch launch, Remote remote, Execution.Plan plan, UnaryOperator<ProcessBuilder> streams, Runnable whenGone)
            throws IOException {
        this.whenGone = whenGone;
        this.launch = launch;
        this.remote = remote;
        this.plan = plan;
        this.streams = streams;
        bench = remote.description();
        realtime = bench.summary().clock().equals("realtime");
        until = launch.until().orElse(Supervisor.NEVER);
        folder = SessionFolder.create(launch.environment());
        cleanUp = Shutdown.register(Shutdown.Stage.PROGRAMS, this::cleanUp);
    }

    @Override
    public long allow(long now, long target, boolean watching) {
        if (end != null && end.timedOut() && realtime) {
            throw new OutOfTime();
        }
        if (end != null) {
            return target;
        }
        long limit = Math.min(target, until);
        long cue = watching ? Supervisor.EVERY_STEP : limit;
        Supervisor running = started(now, cue);
        if (endsAt(running, now)) {
            return Long.MIN_VALUE;
        }
        OptionalLong wanted = running.next(cue, TICK);
        return watching && wanted.isPresent() ? Math.min(limit, wanted.getAsLong()) : Long.MIN_VALUE;
    }

    /** The bench can no longer be reached. */
    void loseServer() {
        hasServer = false;
    }

    /** Tells the user if the script has moved the bench on after {@code --until}, as it then judges a bench with no program. */
    void noteIfOutlasted() {
        if (end != null
                && !plan.script().isEmpty()
                && endNanos >= until
                && !outlasted
                && remote.clock().now() > endNanos) {
            outlasted = true;
            end = end.noting(
                    "the script went on after --until had ended the program, so it did not watch the program for all of its time");
        }
    }

    /** The bench time at which the program ended. */
    long endNanos() {
        return endNanos;
    }

    /** Starts the program if it has not started, and waits for its end. */
    void awaitEnd() {
        while (end == null) {
            if (hasServer && (plan.listener().isPresent() || launch.until().isPresent() || !hasStarted())) {
                long now = remote.clock().now();
                remote.pump(Duration.ZERO);
                long limit = allow(now, Supervisor.NEVER, false);
                if (limit > now) {
                    remote.clock().move(limit - now);
                }
            } else if (!endsAt(started(0, Supervisor.NEVER), startNanos)) {
                started(0, Supervisor.NEVER)
                        .next(Supervisor.NEVER, plan.limit().isPresent() ? TICK : Duration.ofSeconds(1));
            }
        }
    }

    synchronized boolean hasStarted() {
        return supervisor != null;
    }

    /** Nothing until the program has ended. */
    Optional<ProgramEnd> end() {
        return Optional.ofNullable(end);
    }

    /** Passes a signal on, and says whether there was a program for it. One that is just being started gets it too. */
    synchronized boolean signal(int number, boolean fromTerminal) {
        closed |= supervisor == null;
        return supervisor != null && supervisor.signal(number, fromTerminal);
    }

    @Override
    public void close() throws IOException {
        cleanUp.close();
        if (direct != null) {
            direct.close();
        }
        if (supervisor != null) {
            supervisor.close();
        }
    }

    private synchronized Supervisor started(long now, long cue) {
        if (closed) {
            throw new InputException("blemu is ending");
        }
        if (supervisor == null) {
            if (now >= until) {
                throw new InputException(
                        "--until",
                        "the bench is already at " + Format.nanos(now) + " when the program is due to start");
            }
            plan.faults().forEach(fault -> fault.run(remote));
            startNanos = now;
            try {
                String settings = RunSettings.of(launch, bench, cue);
                if (launch.own().isPresent()) {
                    direct = new DirectLink(folder, launch.own().get());
                }
                began = System.nanoTime();

                supervisor = Supervisor.start(
                        launch,
                        folder,
                        streams.apply(launch.builder(folder, bench.summary().bench())),
                        settings);
            } catch (IOException e) {
                throw launch.program().failedToStart(TextFiles.reason(e));
            }
            CompletableFuture<?> unused = supervisor.whenEnded(whenGone);
        }
        return supervisor;
    }

    /** Ends the run if its time has come, and says whether it is over. */
    private boolean endsAt(Supervisor running, long now) {
        Duration took = Duration.ofNanos(System.nanoTime() - began);
        boolean late = plan.limit().filter(limit -> took.compareTo(limit) >= 0).isPresent();
        if (running.isRunning() && now < until && !late) {
            return false;
        }
        boolean stopped = running.isRunning();
        Supervisor.End how = running.end();
        boolean timedOut = stopped && now < until;
        List<String> notes = new ArrayList<>(how.notes());
        if (!stopped && how.leftBehind() > 0) {
            notes.add("the program left " + how.leftBehind() + (how.leftBehind() == 1 ? " process" : " processes")
                    + " running, which blemu has killed"
                    + (launch.until().isPresent() ? "" : "; to let a daemon run, give --until"));
        }
        end = new ProgramEnd(
                timedOut ? OptionalInt.empty() : OptionalInt.of(how.status().orElse(0)),
                how.bySignal() && !timedOut,
                timedOut,
                how.usedBench(),
                startNanos,
                took,
                notes);
        endNanos = now;
        if (hasServer) {
            // The program may have moved the bench since that was read.
            endNanos = remote.clock().now();
        }
        return true;
    }

    private synchronized void cleanUp() {
        closed = true;
        if (supervisor != null) {
            supervisor.kill();
        }
        folder.close();
    }
}
