package dev.blemu.server.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioChannelOption;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import jdk.net.ExtendedSocketOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lets connections in to one port's front end, up to a limit, and tells the rest why not. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do about a failed write or close.
public final class ConnectionLimiter extends ChannelInitializer<SocketChannel> {
    public static final int BRIDGE_CONNECTIONS = 2048;
    public static final int WEB_CONNECTIONS = 128;
    public static final int USBIP_CONNECTIONS = 128;

    /** With Linux's nine probes, a client that has lost power or its network is given up within a minute. */
    private static final int KEEP_ALIVE_SECONDS = 5;

    private static final int LINGER_SECONDS = 2;
    private static final Logger LOG = LoggerFactory.getLogger(ConnectionLimiter.class);

    /** Words a refusal in a port's protocol. */
    public interface Refusal {
        /** {@code opening} is the first that the client sent, which may be nothing. */
        byte[] answer(byte[] opening, String reason);
    }

    private final String reason;
    private final Semaphore places;
    private final Consumer<ChannelPipeline> frontEnd;
    private final Refusal refusal;
    private final AtomicLong refused = new AtomicLong();

    public ConnectionLimiter(String name, int limit, Consumer<ChannelPipeline> frontEnd, Refusal refusal) {
        this.reason = name + " has " + limit + " connections, which is the limit; close some";
        this.places = new Semaphore(limit);
        this.frontEnd = frontEnd;
        this.refusal = refusal;
    }

    @Override
    protected void initChannel(SocketChannel channel) {
        if (!places.tryAcquire()) {
            // A client that retries in a loop must not flood the log.
            if (Long.bitCount(refused.incrementAndGet()) == 1) {
                LOG.warn("refused a connection: {}", reason);
            }
            channel.pipeline().addLast(new TurnAway());
            return;
        }
        channel.closeFuture().addListener(closed -> places.release());
        channel.config().setKeepAlive(true);
        for (var option : List.of(ExtendedSocketOptions.TCP_KEEPIDLE, ExtendedSocketOptions.TCP_KEEPINTERVAL)) {
            ChannelOption<Integer> seconds = NioChannelOption.of(option);
            channel.config().setOption(seconds, KEEP_ALIVE_SECONDS);
        }
        frontEnd.accept(channel.pipeline());
    }

    /** Answers the client's first bytes, and reads on for a while: closing with input unread would lose the answer. */
    private final class TurnAway extends SimpleChannelInboundHandler<ByteBuf> {
        private boolean answered;

        @Override
        public void handlerAdded(ChannelHandlerContext context) {
            Runnable leave = () -> {
                answer(context, new byte[0]);
                context.close();
            };
            context.executor().schedule(leave, LINGER_SECONDS, TimeUnit.SECONDS);
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, ByteBuf opening) {
            answer(context, ByteBufUtil.getBytes(opening));
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof ChannelInputShutdownEvent) {
                context.close();
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            context.close();
        }

        private void answer(ChannelHandlerContext context, byte[] opening) {
            if (!answered) {
                answered = true;
                context.writeAndFlush(Unpooled.wrappedBuffer(refusal.answer(opening, reason)))
                        .addListener(sent -> ((SocketChannel) context.channel()).shutdownOutput());
            }
        }
    }
}
