package dev.blemu.server;

import dev.blemu.core.value.Names;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.bench.Limits;
import dev.blemu.server.bridge.Bridge;
import dev.blemu.server.net.ConnectionLimiter;
import dev.blemu.server.request.Token;
import dev.blemu.server.usbip.Usbip;
import dev.blemu.server.web.Dashboard;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.channels.ServerSocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A running emulator. It holds the bench {@code default}, and any others that its clients create. */
public final class Server implements AutoCloseable {
    private static final int FIRST_UNPRIVILEGED_PORT = 1024;

    private final EventLoopGroup loops;
    /** Pages have a thread of their own, so that feeding one never holds up a driver's connection. */
    private final EventLoopGroup webLoop = loops(1, "blemu-web");

    private final String host;
    private final Benches benches;
    private final Token token;
    private final InetSocketAddress address;
    private final List<Channel> listeners = new ArrayList<>();
    private boolean accepting;

    /**
     * Starts the bridge.
     *
     * @param port 0 picks a free one
     * @param defaultBench the settings of the bench {@code default}
     * @param token what clients must give first; a server cannot listen beyond loopback without one
     * @throws IOException with a message for the user, if it cannot listen there
     */
    public Server(String host, int port, CreateBench defaultBench, Optional<String> token) throws IOException {
        this(host, port, defaultBench, token, bench -> {}, Limits.DEFAULT);
    }

    /** {@code onCreate} gets each bench, {@code default} first, before any client can. */
    public Server(
            String host,
            int port,
            CreateBench defaultBench,
            Optional<String> token,
            Consumer<HostedBench> onCreate,
            Limits limits)
            throws IOException {
        this(host, port, defaultBench, token, onCreate, limits, true);
    }

    private Server(ServerSocketChannel bound, Benches benches) {
        this.benches = benches;
        accepting = true;
        token = new Token(Optional.empty());
        address = (InetSocketAddress) bound.socket().getLocalSocketAddress();
        host = address.getHostString();
        loops = loops(Runtime.getRuntime().availableProcessors(), "blemu");
        ChannelFactory<NioServerSocketChannel> adopted = () -> new NioServerSocketChannel(bound);
        listeners.add(bootstrap(loops, bridge())
                .channelFactory(adopted)
                .register()
                .syncUninterruptibly()
                .channel());
    }

    private Server(
            String host,
            int port,
            CreateBench defaultBench,
            Optional<String> token,
            Consumer<HostedBench> onCreate,
            Limits limits,
            boolean accepting)
            throws IOException {
        this.accepting = accepting;
        this.token = new Token(token);
        this.host = host;
        loops = loops(Runtime.getRuntime().availableProcessors(), "blemu");
        try {
            benches = new Benches(loops, defaultBench, onCreate, limits);
            address = listen(loops, port, bridge());
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    /** A server that takes its ports, but lets no client in before {@link #accept}. */
    public static Server paused(String host, int port, CreateBench defaultBench, Optional<String> token)
            throws IOException {
        return new Server(host, port, defaultBench, token, bench -> {}, Limits.DEFAULT, false);
    }

    /** Lets clients in. Before that, {@code first} gets the bench {@code default} at time 0, and may refuse by throwing. */
    public void accept(Consumer<HostedBench> first) {
        HostedBench hosted = benches.named(Benches.DEFAULT);
        hosted.use(bench -> {
            if (bench.now() > 0) {
                hosted.rewind(bench::reset);
            }
            first.accept(hosted);
            return hosted;
        });
        accepting = true;
        listeners.forEach(channel -> channel.config().setAutoRead(true));
    }

    /** A server on a free loopback port, with the default board on the manual clock. */
    public static Server onLoopback() throws IOException {
        return new Server(InetAddress.getLoopbackAddress().getHostAddress(), 0, CreateBench.DEFAULTS, Optional.empty());
    }

    /** A bridge to benches that exist already, on a loopback port that is bound already. */
    static Server on(ServerSocketChannel bound, Benches benches) {
        return new Server(bound, benches);
    }

    public InetSocketAddress address() {
        return address;
    }

    /**
     * Serves the dashboard too, on the bridge's host and under its token.
     *
     * @param port 0 picks a free one
     * @throws IOException with a message for the user, if it cannot listen there; the bridge carries on
     */
    public InetSocketAddress serveDashboard(int port) throws IOException {
        // People often open the page after their driver has run, to see the start-up that it made.
        benches.named(Benches.DEFAULT).scope();
        return listen(
                webLoop,
                port,
                new ConnectionLimiter(
                        "the dashboard",
                        ConnectionLimiter.WEB_CONNECTIONS,
                        new Dashboard(host, benches, token)::install,
                        Dashboard::refusal));
    }

    /**
     * Offers each bench as a USB/IP device too. That protocol has no authentication, so the token does not guard it, and
     * it never follows the bridge's host.
     *
     * @param port 0 picks a free one
     * @throws IOException with a message for the user, if it cannot listen there; the bridge carries on
     */
    public InetSocketAddress serveUsbip(String usbipHost, int port) throws IOException {
        return listen(
                loops,
                usbipHost,
                port,
                true,
                new ConnectionLimiter(
                        "the USB/IP port",
                        ConnectionLimiter.USBIP_CONNECTIONS,
                        new Usbip(benches)::install,
                        Usbip::refusal));
    }

    /** {@code 127.0.0.1:17061}, or {@code [::1]:17061}. */
    public static String hostAndPort(InetSocketAddress address) {
        return NetUtil.toSocketAddressString(NetUtil.toAddressString(address.getAddress()), address.getPort());
    }

    /** Blocks until the server has been closed. */
    public void awaitClose() {
        loops.terminationFuture().awaitUninterruptibly();
    }

    /** Closes every connection and stops. */
    @Override
    public void close() {
        for (EventLoopGroup group : List.of(webLoop, loops)) {
            group.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(3, TimeUnit.SECONDS);
        }
    }

    private ConnectionLimiter bridge() {
        return new ConnectionLimiter(
                "the server",
                benches.limits().connections(),
                pipeline -> Bridge.install(pipeline, benches, token),
                Bridge::refusal);
    }

    private ServerBootstrap bootstrap(EventLoopGroup group, ConnectionLimiter limiter) {
        return new ServerBootstrap()
                .group(group)
                .option(ChannelOption.AUTO_READ, accepting)
                .childOption(ChannelOption.TCP_NODELAY, true)
                // `nc` closes its side after the last request, and still wants the replies.
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childHandler(limiter);
    }

    private static EventLoopGroup loops(int threads, String name) {
        return new MultiThreadIoEventLoopGroup(
                threads, new DefaultThreadFactory(name, true), NioIoHandler.newFactory());
    }

    private InetSocketAddress listen(EventLoopGroup group, int port, ConnectionLimiter limiter) throws IOException {
        return listen(group, host, port, token.isSet(), limiter);
    }

    private InetSocketAddress listen(
            EventLoopGroup group, String host, int port, boolean beyondLoopback, ConnectionLimiter limiter)
            throws IOException {
        String place = "cannot listen on " + Names.printable(host) + ":" + port + ": ";
        InetSocketAddress wanted = new InetSocketAddress(host, port);
        if (wanted.isUnresolved()) {
            throw new IOException(place + "no such host");
        }
        if (!wanted.getAddress().isLoopbackAddress() && !beyondLoopback) {
            throw new IOException(
                    place
                            + "beyond loopback anyone could drive the benches, so a token is needed; set BLEMU_TOKEN or give --token-file");
        }
        ChannelFuture bound = bootstrap(group, limiter)
                .channel(NioServerSocketChannel.class)
                .bind(wanted)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            String reason = String.valueOf(bound.cause().getMessage());
            throw new IOException(
                    place
                            + (bound.cause() instanceof BindException && isTaken(wanted)
                                    ? "the port is already in use"
                                    : Names.fold(reason)),
                    bound.cause());
        }
        Channel channel = bound.channel();
        listeners.add(channel);
        return new InetSocketAddress(wanted.getAddress(), ((InetSocketAddress) channel.localAddress()).getPort());
    }

    /** Java tells why a bind has failed only in the system's own words. If any free port can be bound, this one is taken. */
    private static boolean isTaken(InetSocketAddress wanted) {
        try (ServerSocket other = new ServerSocket(0, 1, wanted.getAddress())) {
            return other.isBound() && wanted.getPort() >= FIRST_UNPRIVILEGED_PORT;
        } catch (IOException e) {
            return false;
        }
    }
}
