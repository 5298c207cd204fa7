package dev.blemu.cli.exec;

import dev.blemu.cli.command.Command;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.script.ScriptPlayer;
import dev.blemu.cli.script.Step;
import dev.blemu.client.link.LinkException;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.ProtocolException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One run of a program on the bench that a connection has selected. */
public final class Execution {
    /** How often events are taken in, and how late a script may be on the realtime clock. */
    private static final Duration TICK = Duration.ofMillis(5);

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
    private final Optional<ConcurrentScript> concurrent;
    private volatile @Nullable Process process;
    private Optional<String> lost = Optional.empty();
    private long endNanos;

    public Execution(Launch launch, Remote remote, Plan plan) {
        this.launch = launch;
        this.remote = remote;
        this.plan = plan;
        this.concurrent = plan.listener.map(
                listener -> new ConcurrentScript(remote, new ScriptPlayer(remote, listener), plan.script));
    }

    /** The program, while it runs. */
    public Optional<Process> process() {
        return Optional.ofNullable(process).filter(Process::isAlive);
    }

    /** {@code streams} says where the program's standard streams lead. */
    public RunOutcome run(UnaryOperator<ProcessBuilder> streams) throws IOException {
        Description bench = remote.description();
        concurrent.ifPresent(ConcurrentScript::catchUp);
        if (stop().isPresent()) {
            return new RunOutcome(OptionalInt.empty(), false, stop(), lost, 0, 0, Duration.ZERO);
        }
        plan.faults.forEach(fault -> fault.run(remote));
        long startNanos = remote.now();
        try (SessionFolder folder = SessionFolder.create(launch.library(), launch.environment());
                CueSocket cues = new CueSocket(folder)) {
            DeviceTree.write(folder, launch, bench, cue());
            Thread cleanUp = new Thread(() -> {
                kill();
                folder.delete();
            });
            Runtime.getRuntime().addShutdownHook(cleanUp);
            try {
                long began = System.nanoTime();
                Process started = start(
                        streams.apply(launch.builder(folder, bench.summary().bench())));
                boolean ended = supervise(started, cues, began);
                Duration took = Duration.ofNanos(System.nanoTime() - began);
                kill();
                withServer(() -> {
                    endNanos = remote.now();
                    remote.pump(Duration.ZERO);
                    concurrent.filter(script -> ended).ifPresent(ConcurrentScript::finish);
                });
                return new RunOutcome(
                        ended ? OptionalInt.of(started.exitValue()) : OptionalInt.empty(),
                        !ended,
                        stop(),
                        lost,
                        startNanos,
                        endNanos,
                        took);
            } finally {
                kill();
                forget(cleanUp);
            }
        }
    }

    private Process start(ProcessBuilder builder) {
        try {
            Process started = builder.start();
            process = started;
            return started;
        } catch (IOException e) {
            throw launch.program().failedToStart(e);
        }
    }

    /** Says whether the program has ended within its limit. */
    private boolean supervise(Process started, CueSocket cues, long began) throws IOException {
        CompletableFuture<?> woken = started.onExit().thenRun(cues::wake);
        long limit = plan.limit.map(Duration::toNanos).orElse(Long.MAX_VALUE);
        while (started.isAlive() && System.nanoTime() - began < limit) {
            cues.serve(concurrent.isPresent() || plan.limit.isPresent() ? TICK : Duration.ofSeconds(1), () -> {
                withServer(() -> concurrent.ifPresent(script -> {
                    script.catchUp();
                    remote.pump(Duration.ZERO);
                }));
                return cue();
            });
        }
        woken.cancel(false);
        return !started.isAlive();
    }

    /** The program outlives the server: it gets errors, and what it makes of them is worth seeing. */
    private void withServer(Runnable action) {
        try {
            if (lost.isEmpty()) {
                action.run();
            }
        } catch (LinkException | ProtocolException e) {
            lost = Optional.of(String.valueOf(e.getMessage()));
        }
    }

    private long cue() {
        return concurrent
                .filter(script -> lost.isEmpty())
                .map(ConcurrentScript::cue)
                .orElse(ConcurrentScript.NEVER);
    }

    private Optional<ScriptPlayer.Stop> stop() {
        return concurrent.flatMap(ConcurrentScript::stop);
    }

    private void kill() {
        process().ifPresent(running -> {
            List<ProcessHandle> descendants = running.descendants().toList();
            running.destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
            running.onExit().join();
        });
    }

    private static void forget(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running.
        }
    }
}
