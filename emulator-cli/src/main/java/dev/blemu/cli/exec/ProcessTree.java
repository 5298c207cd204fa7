package dev.blemu.cli.exec;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The running program and every process that it starts. They are children of keeper.c, which describes the messages used here. */
final class ProcessTree {
    /** Linux refuses to run a file that any process has open for writing, as one that is being started elsewhere might. */
    private static final Object STARTING = new Object();

    /** Marks a signal that the processes in the terminal's foreground group have had already. */
    static final int FROM_TERMINAL = 0x80;

    private static final int REPORT_BYTES = 3 * Integer.BYTES;
    private static final int MAX_REASON = 200;

    /**
     * How the run has ended.
     *
     * @param status the program's; missing if it was killed here
     * @param leftBehind how many other processes had to be killed
     */
    record End(OptionalInt status, int leftBehind) {}

    private final Program program;
    private final Process keeper;
    private final SocketChannel channel;
    private long lastActivity;

    private ProcessTree(Program program, Process keeper, SocketChannel channel) {
        this.program = program;
        this.keeper = keeper;
        this.channel = channel;
    }

    /** {@code builder} has the keeper's command. */
    static ProcessTree start(Launch launch, SessionFolder folder, ProcessBuilder builder) throws IOException {
        try (ServerSocketChannel listener = folder.listen("keeper");
                Selector selector = Selector.open()) {
            listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
            Process keeper;
            synchronized (STARTING) {
                launch.library().copyKeeperTo(folder.keeper());
                SessionFolder.allow(folder.keeper(), "rwx------");
                keeper = builder.start();
            }
            CompletableFuture<?> woken = keeper.onExit().thenRun(selector::wakeup);
            SocketChannel channel = null;
            for (boolean alive = true; channel == null && alive; ) {
                selector.select(key -> {}, 100);
                alive = keeper.isAlive();
                channel = listener.accept();
            }
            woken.cancel(false);
            if (channel == null) {
                throw launch.program().failedToStart("blemu's helper has ended with status " + keeper.exitValue());
            }
            return new ProcessTree(launch.program(), keeper, channel);
        }
    }

    boolean isAlive() {
        return keeper.isAlive();
    }

    CompletableFuture<?> whenEnded(Runnable action) {
        return keeper.onExit().thenRun(action);
    }

    /** Passes a signal on to the program, and says whether it was still there for it. */
    boolean signal(int number) {
        try {
            return keeper.isAlive() && channel.write(ByteBuffer.wrap(new byte[] {(byte) number})) == 1;
        } catch (IOException ended) {
            return false;
        }
    }

    /** Kills whatever is left, and waits until it has gone. */
    void kill() {
        // If an interrupt has closed the socket, the keeper takes that for the end too.
        signal(0);
        keeper.onExit().join();
    }

    /** Kills whatever is left, and says how the run has ended. It is called once. */
    End end() {
        kill();
        ByteBuffer report = ByteBuffer.allocate(REPORT_BYTES + MAX_REASON).order(ByteOrder.nativeOrder());
        try (channel) {
            channel.read(report);
        } catch (IOException killed) {
            // The report is then missing.
        }
        if (report.position() < REPORT_BYTES) {
            return new End(OptionalInt.of(keeper.exitValue()), 0);
        }
        if (report.getInt(0) != 0) {
            throw program.failedToStart(
                    new String(report.array(), REPORT_BYTES, report.position() - REPORT_BYTES, StandardCharsets.UTF_8));
        }
        return new End(
                report.getInt(2 * Integer.BYTES) != 0 ? OptionalInt.of(keeper.exitValue()) : OptionalInt.empty(),
                report.getInt(Integer.BYTES));
    }

    /** Whether every thread is blocked, and none has run since the last call. One that sleeps on bench time wakes up all the time. */
    boolean hasStoodStill() {
        long activity = 0;
        boolean blocked = true;
        for (ProcessHandle process : keeper.descendants().toList()) {
            try (Stream<Path> threads = Files.list(Path.of("/proc", String.valueOf(process.pid()), "task"))) {
                for (Path thread : threads.toList()) {
                    List<String> status = Files.readAllLines(thread.resolve("status"), StandardCharsets.ISO_8859_1);
                    blocked &= status.stream().anyMatch(line -> line.matches("State:\\s+[SZ].*"));
                    activity += 31L * thread.hashCode()
                            + status.stream()
                                    .filter(line -> line.contains("ctxt_switches"))
                                    .toList()
                                    .hashCode();
                }
            } catch (IOException | UncheckedIOException ended) {
                blocked = false;
            }
        }
        boolean same = activity == lastActivity;
        lastActivity = activity;
        return blocked && same;
    }
}
