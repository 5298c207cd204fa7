package dev.blemu.server.file;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Feeds a pipe or a device from a thread of its own, so that a reader that is slow, or is not there yet, holds up no bench. What
 * the reader has not taken waits in a temporary file.
 */
final class PipeWriter {
    private static final int BLOCK = 1 << 16;

    private final Path path;
    private final Consumer<IOException> onFailure;
    private final RandomAccessFile backlog;

    /** The part of the backlog that has yet to reach the pipe. */
    private long start;

    private long end;
    private boolean closed;
    private boolean finished;

    /** {@code onFailure} hears, on the writer's thread, why the pipe takes no more. */
    PipeWriter(Path path, Consumer<IOException> onFailure) throws IOException {
        if (!Files.isWritable(path)) {
            throw new AccessDeniedException(path.toString());
        }
        this.path = path;
        this.onFailure = onFailure;
        Path file = Files.createTempFile("blemu-", ".backlog");
        backlog = new RandomAccessFile(file.toFile(), "rw");
        if (!file.toFile().delete()) {
            // Windows keeps an open file.
            file.toFile().deleteOnExit();
        }
        Thread thread = new Thread(this::feed, "blemu-pipe");
        thread.setDaemon(true);
        thread.start();
    }

    synchronized void write(byte[] bytes) throws IOException {
        if (!finished) {
            backlog.seek(end);
            backlog.write(bytes);
            end += bytes.length;
            notifyAll();
        }
    }

    /** Nothing more will be written. The thread ends once the reader has it all. */
    synchronized void close() {
        closed = true;
        notifyAll();
    }

    /** Waits up to {@code patience} until the pipe has all that was written, and after {@link #close} until it is closed too. */
    synchronized boolean awaitDelivery(Duration patience) {
        long began = System.nanoTime();
        try {
            for (long left = patience.toNanos();
                    !isDelivered() && left > 0;
                    left = patience.toNanos() - (System.nanoTime() - began)) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return isDelivered();
    }

    private boolean isDelivered() {
        return finished || (!closed && start == end);
    }

    private void feed() {
        byte[] block = new byte[BLOCK];
        try (OutputStream out = new FileOutputStream(path.toFile(), true)) {
            for (int length = next(block, 0); length > 0; length = next(block, length)) {
                out.write(block, 0, length);
            }
        } catch (IOException e) {
            onFailure.accept(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            finish();
        }
    }

    /** Drops the bytes that have been {@code delivered}, and waits for more. It gives 0 at the end. */
    private synchronized int next(byte[] block, int delivered) throws IOException, InterruptedException {
        start += delivered;
        if (start == end) {
            start = 0;
            end = 0;
            notifyAll();
        }
        while (start == end && !closed) {
            wait();
        }
        int length = (int) Math.min(block.length, end - start);
        backlog.seek(start);
        backlog.readFully(block, 0, length);
        return length;
    }

    private synchronized void finish() {
        finished = true;
        notifyAll();
        try {
            backlog.close();
        } catch (IOException e) {
            // Nothing in it is needed any more.
        }
    }
}
