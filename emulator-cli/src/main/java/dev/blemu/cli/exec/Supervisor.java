package dev.blemu.cli.exec;

import dev.blemu.core.value.Names;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/** The process that runs the program and answers its calls. clients/linux's base/control.h describes the lines that are exchanged here. */
final class Supervisor implements AutoCloseable {
    /** As a cue: the script has nothing more to do. */
    static final long NEVER = Long.MAX_VALUE;

    /** With this cue, the supervisor calls before each use of a device, and leaves it to the script to move the bench. */
    static final long EVERY_STEP = -1;

    /** Linux refuses to run a file that any process has open for writing, as one that is being started elsewhere might. */
    private static final Object STARTING = new Object();

    private static final int LONGEST_LINE = 4096;

    /**
     * How the run has ended.
     *
     * @param status the program's; missing if it was killed here
     * @param bySignal whether a signal has killed the program, or may have killed a child whose status it has passed on
     * @param leftBehind how many other processes had to be killed
     * @param usedBench whether it has opened a device, or reached the server in another way
     */
    record End(OptionalInt status, boolean bySignal, int leftBehind, boolean usedBench, List<String> notes) {}

    private final Program program;
    private final Process process;
    private final SocketChannel channel;
    private final Selector selector;
    private final ByteBuffer input = ByteBuffer.allocate(LONGEST_LINE);
    private final List<String> notes = new ArrayList<>();
    private boolean usedBench = true;
    private OptionalLong call = OptionalLong.empty();
    private boolean hungUp;
    private List<String> lastWords = List.of();

    private Supervisor(Program program, Process process, SocketChannel channel, Selector selector) {
        this.program = program;
        this.process = process;
        this.channel = channel;
        this.selector = selector;
    }

    /** {@code builder} has its environment and streams, and {@code settings} are those of {@link RunSettings}. */
    static Supervisor start(Launch launch, SessionFolder folder, ProcessBuilder builder, String settings)
            throws IOException {
        Selector selector = Selector.open();
        try (ServerSocketChannel listener = folder.listen("control")) {
            listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
            Process process;
            synchronized (STARTING) {
                process = builder.command(launch.runner().install(folder, launch.program()))
                        .start();
            }
            SocketChannel channel = null;
            for (boolean alive = true; channel == null && alive; ) {
                selector.select(key -> {}, 100);
                alive = process.isAlive();
                channel = listener.accept();
            }
            if (channel == null) {
                throw launch.program().failedToStart("blemu's supervisor has ended with status " + process.exitValue());
            }
            channel.write(StandardCharsets.UTF_8.encode(settings));
            channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
            return new Supervisor(launch.program(), process, channel, selector);
        } catch (IOException | RuntimeException e) {
            selector.close();
            throw e;
        }
    }

    /** As far as it has been heard. */
    boolean isRunning() {
        return !hungUp && lastWords.isEmpty();
    }

    CompletableFuture<?> whenEnded(Runnable action) {
        return process.onExit().thenRun(action);
    }

    /**
     * Answers its last call with {@code cue}, and waits for the next, for its end, or for {@code patience} to run out. The program
     * stands still from a call to its answer, so the script acts at the same bench time in every run.
     *
     * @return the bench time that the program wants to reach, if there is a call
     */
    OptionalLong next(long cue, Duration patience) {
        if (call.isPresent()) {
            call = OptionalLong.empty();
            send("cue\t" + cue);
        }
        try {
            selector.select(key -> {}, patience.toMillis());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        hear();
        return call;
    }

    /** Passes a signal on to the program, and says whether it was still there for it. */
    boolean signal(int number, boolean fromTerminal) {
        return process.isAlive() && send("signal\t" + number + (fromTerminal ? "\tterminal" : ""));
    }

    /** Kills whatever is left, and waits until it has gone. */
    void kill() {
        // If an interrupt has closed the socket, the supervisor takes that for the end too.
        send("end");
        process.onExit().join();
    }

    /** Kills whatever is left, and says how the run has ended. */
    End end() {
        kill();
        hear();
        if (lastWords.isEmpty()) {
            notes.add("blemu's supervisor has ended with status " + process.exitValue() + ", and the program with it");
            return new End(OptionalInt.of(Math.max(1, process.exitValue())), false, 0, true, notes);
        }
        return switch (lastWords.get(0)) {
            case "failed" -> throw program.failedToStart(lastWords.get(1));
            case "refused" -> throw program.supervisorRefused(lastWords.get(1));
            default -> {
                int status = Integer.parseInt(lastWords.get(1));
                yield new End(
                        status < 0 ? OptionalInt.empty() : OptionalInt.of(status),
                        lastWords.contains("signal"),
                        Integer.parseInt(lastWords.get(2)),
                        usedBench,
                        notes);
            }
        };
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            selector.close();
        }
    }

    private boolean send(String line) {
        try {
            return channel.write(StandardCharsets.UTF_8.encode(line + "\n")) > 0;
        } catch (IOException ended) {
            return false;
        }
    }

    private void hear() {
        try {
            int count;
            while ((count = channel.read(input)) > 0) {
                takeLines();
            }
            hungUp = count < 0;
        } catch (IOException ended) {
            hungUp = true;
        }
    }

    private void takeLines() {
        int start = 0;
        for (int at = 0; at < input.position(); at++) {
            if (input.get(at) == '\n') {
                take(List.of(new String(input.array(), start, at - start, StandardCharsets.UTF_8).split("\t", -1)));
                start = at + 1;
            }
        }
        input.flip().position(start).compact();
    }

    private void take(List<String> fields) {
        switch (fields.get(0)) {
            case "cue" -> call = OptionalLong.of(Long.parseLong(fields.get(1)));
            case "note" -> notes.add(Names.printable(fields.get(1)));
            case "unused" -> usedBench = false;
            default -> lastWords = fields;
        }
    }
}
