package dev.blemu.cli.exec;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The socket on which the library says that the bench has reached the script's cue. The program stands still until it is
 * answered with the next one, so the script acts at the same bench time in every run.
 */
final class CueSocket implements AutoCloseable {
    static final long NEVER = Long.MAX_VALUE;

    /** With this cue, the library calls before each use of a device, and leaves it to the script to move the bench in a sleep. */
    static final long EVERY_STEP = -1;

    private final Selector selector = Selector.open();
    private final ServerSocketChannel channel;
    private @Nullable SocketChannel caller;

    CueSocket(SessionFolder folder) throws IOException {
        channel = folder.listen("cue");
        channel.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
    }

    /**
     * Answers the last call with {@code cue}, and waits for the next, for {@link #wake}, or for {@code patience} to run out.
     *
     * @return the bench time that the caller wants to reach, if there is one
     */
    OptionalLong next(long cue, Duration patience) throws IOException {
        try (SocketChannel last = caller) {
            caller = null;
            if (last != null) {
                last.write(buffer().putLong(cue).flip());
            }
        } catch (IOException killed) {
            // The process that called is gone. The next one will call again.
        }
        selector.select(key -> {}, patience.toMillis());
        SocketChannel next = channel.accept();
        caller = next;
        ByteBuffer wanted = buffer();
        try {
            return next != null && next.read(wanted) == Long.BYTES
                    ? OptionalLong.of(wanted.getLong(0))
                    : OptionalLong.empty();
        } catch (IOException killed) {
            return OptionalLong.empty();
        }
    }

    void wake() {
        selector.wakeup();
    }

    @Override
    public void close() throws IOException {
        if (caller != null) {
            caller.close();
        }
        selector.close();
        channel.close();
    }

    private static ByteBuffer buffer() {
        return ByteBuffer.allocate(Long.BYTES).order(ByteOrder.nativeOrder());
    }
}
