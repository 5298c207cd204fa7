package dev.blemu.cli.exec;

import dev.blemu.client.link.Endpoint;
import dev.blemu.client.link.LinkException;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Reply;
import dev.blemu.protocol.codec.FrameHeader;
import dev.blemu.protocol.codec.Frames;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.function.Supplier;

/**
 * The supervisor's own way to a server in this process: binary frames on a Unix socket, answered by one thread that does nothing else.
 * It spares a run the start of the bridge, and each request the bridge's event loop.
 */
final class DirectLink implements AutoCloseable {
    /** The supervisor looks for it by this name. */
    private static final String SOCKET = "bench";

    private static final int BUFFER_BYTES = 1 << 14;

    /** Waking a core that has gone to sleep costs more than a request does, so the thread stays awake this long for the next. */
    private static final long SPIN_NANOS = 100_000;

    private final ServerSocketChannel listener;

    DirectLink(SessionFolder folder, Supplier<Endpoint> server) throws IOException {
        listener = folder.listen(SOCKET);
        Thread thread = new Thread(() -> serve(server), "blemu-direct");
        thread.setDaemon(true);
        thread.start();
    }

    /** A connection that has been made lasts until the supervisor ends it. */
    @Override
    public void close() throws IOException {
        listener.close();
    }

    private void serve(Supplier<Endpoint> server) {
        try (SocketChannel channel = listener.accept();
                Selector selector = Selector.open();
                Endpoint endpoint = server.get()) {
            SelectionKey key = channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
            ByteBuffer input = ByteBuffer.allocate(BUFFER_BYTES);
            ByteArrayOutputStream replies = new ByteArrayOutputStream();
            while (receive(channel, selector, input)) {
                input = answerAll(input.flip(), endpoint, replies);
                send(channel, key, ByteBuffer.wrap(replies.toByteArray()));
                replies.reset();
            }
        } catch (IOException | LinkException ended) {
            // The run is over or blemu is ending. A supervisor that is still there sees the connection close.
        }
    }

    /** Gives false at the connection's end. */
    private static boolean receive(SocketChannel channel, Selector selector, ByteBuffer input) throws IOException {
        long start = System.nanoTime();
        int count;
        while ((count = channel.read(input)) == 0) {
            if (System.nanoTime() - start < SPIN_NANOS) {
                letOthersRun();
            } else {
                selector.select(key -> {});
            }
        }
        return count > 0;
    }

    @SuppressWarnings("ThreadPriorityCheck") // The supervisor may be waiting for this very core.
    private static void letOthersRun() {
        Thread.yield();
    }

    private static void send(SocketChannel channel, SelectionKey key, ByteBuffer output) throws IOException {
        for (channel.write(output); output.hasRemaining(); channel.write(output)) {
            key.interestOps(SelectionKey.OP_WRITE).selector().select(ready -> {});
            key.interestOps(SelectionKey.OP_READ);
        }
    }

    /** Answers each whole frame, and gives a buffer that holds the rest and has room for more. */
    private static ByteBuffer answerAll(ByteBuffer input, Endpoint endpoint, ByteArrayOutputStream replies) {
        byte[] head = new byte[FrameHeader.SIZE];
        while (input.remaining() >= head.length) {
            input.get(input.position(), head);
            FrameHeader header = FrameHeader.read(head);
            if (input.remaining() < head.length + header.length()) {
                break;
            }
            byte[] payload = new byte[(int) header.length()];
            input.position(input.position() + head.length).get(payload);
            replies.writeBytes(Frames.reply(header, answer(endpoint, header, payload)));
        }
        return input.remaining() < input.capacity()
                ? input.compact()
                : ByteBuffer.allocate(2 * input.capacity()).put(input);
    }

    private static Reply answer(Endpoint endpoint, FrameHeader header, byte[] payload) {
        try {
            return endpoint.call(Frames.readRequest(header, payload));
        } catch (ProtocolException refusal) {
            return refusal;
        }
    }
}
