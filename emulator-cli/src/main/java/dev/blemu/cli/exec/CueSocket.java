package dev.blemu.cli.exec;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * The socket on which the library says that the bench has reached the script's cue. The program stands still until it is
 * answered with the next one, so the script acts at the same bench time in every run.
 */
final class CueSocket implements AutoCloseable {
    private final Selector selector = Selector.open();
    private final ServerSocketChannel channel = ServerSocketChannel.open(StandardProtocolFamily.UNIX);

    CueSocket(SessionFolder folder) throws IOException {
        Path path = folder.path().resolve("cue");
        channel.bind(UnixDomainSocketAddress.of(path))
                .configureBlocking(false)
                .register(selector, SelectionKey.OP_ACCEPT);
        SessionFolder.allow(path, "rw-rw-rw-");
    }

    /** Waits for a call, {@link #wake} or the end of {@code wait}. Then it asks for the next cue, and answers any call. */
    void serve(Duration wait, LongSupplier next) throws IOException {
        selector.select(key -> {}, wait.toMillis());
        try (SocketChannel caller = channel.accept()) {
            long cue = next.getAsLong();
            if (caller != null) {
                answer(caller, cue);
            }
        }
    }

    void wake() {
        selector.wakeup();
    }

    private static void answer(SocketChannel caller, long cue) {
        try {
            caller.write(ByteBuffer.allocate(Long.BYTES)
                    .order(ByteOrder.nativeOrder())
                    .putLong(cue)
                    .flip());
        } catch (IOException killed) {
            // The process that called is gone. The next one will call again.
        }
    }

    @Override
    public void close() throws IOException {
        selector.close();
        channel.close();
    }
}
