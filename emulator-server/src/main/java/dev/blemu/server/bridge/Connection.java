package dev.blemu.server.bridge;

import dev.blemu.protocol.Notification;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.Progress;
import dev.blemu.server.net.InputThrottle;
import dev.blemu.server.request.Session;
import dev.blemu.server.request.Token;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Works through one client's requests in order. It takes no more in while a request waits or the client is slow to take
 * its replies, so neither can make the server hoard memory.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends in exceptionCaught or channelInactive.
final class Connection extends ChannelDuplexHandler {
    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
    private static final int CHUNK = 16 * 1024;
    private static final int LINGER_SECONDS = 2;

    private final Benches benches;
    private final Token token;
    private final InputThrottle throttle;

    private final Deque<Job> jobs = new ArrayDeque<>();

    @SuppressWarnings("NullAway.Init") // Set in handlerAdded.
    private ChannelHandlerContext context;

    @SuppressWarnings("NullAway.Init")
    private Session session;

    private @Nullable ByteBuf output;
    private @Nullable Future<?> pause;
    /** Null unless a request is waiting. */
    private @Nullable Heartbeat heartbeat;

    private boolean midLine;
    private boolean inputEnded;
    private boolean closing;
    private boolean working;
    private boolean calledAgain;

    Connection(Benches benches, Token token, InputThrottle throttle) {
        this.throttle = throttle;
        this.token = token;
        this.benches = benches;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext added) {
        context = added;
        session = new Session(benches, token, () -> {
            if (!context.executor().isShuttingDown()) {
                context.executor().execute(this::work);
            }
        });
        LOG.debug("{} connected", context.channel().remoteAddress());
    }

    @Override
    public void channelRead(ChannelHandlerContext unused, Object job) {
        if (!closing) {
            jobs.add((Job) job);
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext unused) {
        work();
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext unused) {
        // This can fire from within a flush, so the work is left to a turn of its own.
        context.executor().execute(this::work);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext unused, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            inputEnded = true;
            if (closing) {
                closeWhenSent();
            }
            work();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext unused) {
        closing = true;
        jobs.clear();
        if (pause != null) {
            pause.cancel(false);
        }
        stopHeartbeat();
        session.close();
        LOG.debug("{} disconnected", context.channel().remoteAddress());
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext unused, Throwable cause) {
        if (cause instanceof IOException) {
            LOG.debug("{}: {}", context.channel().remoteAddress(), cause.getMessage());
        } else {
            LOG.error("a connection ran into a bug in blemu, and is closed", cause);
        }
        context.close();
    }

    private void work() {
        calledAgain = working;
        if (closing || working) {
            return;
        }
        working = true;
        try {
            long start = System.nanoTime();
            while (sendEvents() && pause == null && !closing && hasJob()) {
                Job job = jobs.remove();
                Supplier<Progress> begin = () -> session.execute(job.request());
                // Unlike a plain task, a scheduled one runs only after the thread has looked at its sockets.
                proceed(
                        job,
                        System.nanoTime() - start < InputThrottle.TURN_NANOS
                                ? begin.get()
                                : new Progress.Paused(0, begin));
            }
            send();
            context.flush();
            if (inputEnded && jobs.isEmpty() && pause == null) {
                closing = true;
                closeWhenSent();
            }
        } finally {
            working = false;
        }
        if (calledAgain) {
            work();
        }
    }

    private boolean hasJob() {
        while (jobs.isEmpty() && throttle.feed()) {
            // The decoder adds each job that a portion completes.
        }
        return !jobs.isEmpty();
    }

    private void proceed(Job job, Progress progress) {
        if (progress instanceof Progress.Paused paused) {
            if (heartbeat == null && context.channel() instanceof DuplexChannel) {
                heartbeat = new Heartbeat(context.executor(), () -> sendHeartbeat(job));
            }
            pause = context.executor()
                    .schedule(
                            () -> {
                                pause = null;
                                proceed(job, paused.rest().get());
                                work();
                            },
                            paused.nanos(),
                            TimeUnit.NANOSECONDS);
        } else if (progress instanceof Progress.Done done) {
            // A request's events come before its reply.
            drainEvents();
            byte[] reply = job.encoder().apply(done.reply());
            append(heartbeat == null ? reply : heartbeat.rest(reply));
            stopHeartbeat();
            midLine = job.then() == Job.Then.MID_LINE;
            if (job.then() == Job.Then.CLOSE) {
                hangUp();
            }
        }
    }

    private void sendHeartbeat(Job waiting) {
        // While the socket is read, a reset or an end shows by itself.
        if (heartbeat != null
                && (throttle.hasEnded() || throttle.isFull())
                && context.channel().isWritable()) {
            append(heartbeat.beat(waiting));
            send();
            context.flush();
        }
    }

    private void stopHeartbeat() {
        if (heartbeat != null) {
            heartbeat.stop();
            heartbeat = null;
        }
    }

    /** Sends events while the client keeps up, and says whether it does. */
    private boolean sendEvents() {
        while (context.channel().isWritable() && sendEvent()) {
            // Each turn has sent one.
        }
        return context.channel().isWritable();
    }

    /** Sends the events that are queued now; their number is bounded, even while another client keeps adding to them. */
    private void drainEvents() {
        for (int left = session.subscription().backlog(); left > 0 && sendEvent(); left--) {
            // Each turn has sent one.
        }
    }

    private boolean sendEvent() {
        Optional<Notification> event = midLine || (heartbeat != null && heartbeat.isMidFrame())
                ? Optional.empty()
                : session.subscription().poll();
        event.ifPresent(notification -> append(JsonRpc.line(JsonRpc.event(notification))));
        return event.isPresent();
    }

    /** Replies are gathered, so that a burst of pipelined requests costs one system call. */
    private void append(byte[] bytes) {
        if (output == null) {
            output = context.alloc().ioBuffer(Math.max(256, bytes.length));
        }
        if (output.writeBytes(bytes).readableBytes() >= CHUNK) {
            send();
        }
    }

    private void send() {
        if (output != null) {
            ByteBuf full = output;
            output = null;
            context.write(full, context.voidPromise());
        }
    }

    /** Closing with input unread would reset the connection and lose the error, so the rest is read and dropped first. */
    private void hangUp() {
        closing = true;
        jobs.clear();
        throttle.discard();
        session.close();
        send();
        if (context.channel() instanceof DuplexChannel duplex) {
            context.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(sent -> duplex.shutdownOutput());
            context.executor().schedule(() -> context.close(), LINGER_SECONDS, TimeUnit.SECONDS);
        } else {
            closeWhenSent();
        }
    }

    private void closeWhenSent() {
        session.close();
        send();
        context.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    }
}
