package dev.blemu.server;

import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.bench.Limits;
import dev.blemu.server.request.Session;
import dev.blemu.server.request.Token;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.util.Optional;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The server that a command keeps for itself. Most runs never use its port, so the bridge starts only when a client comes. */
public final class PrivateServer implements AutoCloseable {

    private final ScheduledThreadPoolExecutor timers = new ScheduledThreadPoolExecutor(1, PrivateServer::daemon);
    private final Benches benches;
    private @Nullable ServerSocketChannel port;
    private @Nullable Selector awaiting;
    private @Nullable Server bridge;
    private volatile boolean closed;

    /** {@code onCreate} gets each bench before any client can. */
    public PrivateServer(Consumer<HostedBench> onCreate) {
        timers.setRemoveOnCancelPolicy(true);
        benches = new Benches(timers, CreateBench.DEFAULTS, onCreate, Limits.DEFAULT);
    }

    /** A client in this process. {@code onEvents} is called, on any thread, when it has an event to take. */
    public Session open(Runnable onEvents) {
        return new Session(benches, new Token(Optional.empty()), onEvents);
    }

    /** Its loopback address, as {@code HOST:PORT}. */
    public synchronized String address() throws IOException {
        if (port == null) {
            ServerSocketChannel opened = ServerSocketChannel.open(StandardProtocolFamily.INET)
                    .bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0));
            Selector selector = Selector.open();
            opened.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
            port = opened;
            awaiting = selector;
            daemon(() -> startBridgeForFirstClient(selector, opened)).start();
        }
        return "127.0.0.1:" + port.socket().getLocalPort();
    }

    public boolean isClosed() {
        return closed;
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (bridge != null) {
            bridge.close();
        }
        timers.shutdownNow();
        try {
            if (awaiting != null && port != null) {
                awaiting.close();
                port.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void startBridgeForFirstClient(Selector selector, ServerSocketChannel opened) {
        try (selector) {
            while (selector.select() == 0) {
                // A selector may wake with nothing to show.
            }
            synchronized (this) {
                bridge = closed ? null : Server.on(opened, benches);
            }
        } catch (IOException | ClosedSelectorException ended) {
            // The server has been closed.
        }
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "blemu-private");
        thread.setDaemon(true);
        return thread;
    }
}
