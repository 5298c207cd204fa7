package dev.blemu.server.usbip;

import dev.blemu.core.value.Names;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.net.InputThrottle;
import dev.blemu.server.usbip.Command.Attach;
import dev.blemu.server.usbip.Command.ListDevices;
import dev.blemu.server.usbip.Command.Malformed;
import dev.blemu.server.usbip.Command.Submit;
import dev.blemu.server.usbip.Command.Unlink;
import dev.blemu.server.usbip.Exports.Export;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One host's connection: a device list, or an adapter from its attachment until the connection ends. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends in exceptionCaught or channelInactive.
final class HostConnection extends SimpleChannelInboundHandler<Command> {
    /** How long a host may hold the bus between two messages. Linux gives up on a control transfer after 2 s. */
    static final long SILENCE_SECONDS = 3;
    /** A host that detaches and at once attaches again may be heard before its old connection is seen to close. */
    static final long SECOND_TRY_MILLIS = 500;

    private static final Logger LOG = LoggerFactory.getLogger(HostConnection.class);

    private record Attached(HostedBench bench, TinyUsbDevice adapter) {}

    private final Exports exports;
    private final InputThrottle throttle;
    private @Nullable Attached attached;
    private @Nullable Future<?> silence;
    private int lastSubmitted;
    private boolean closing;

    /** Whether a turn is under way or has been scheduled. */
    private boolean working;

    HostConnection(Exports exports, InputThrottle throttle) {
        this.throttle = throttle;
        this.exports = exports;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Command command) {
        if (closing) {
            return;
        }
        if (command instanceof ListDevices) {
            hangUp(context, Replies.deviceList(exports.list()));
        } else if (command instanceof Attach attach) {
            attach(context, attach.busId(), true);
        } else if (command instanceof Malformed malformed) {
            drop(context, malformed.reason());
        } else if (attached == null) {
            drop(context, "it sent a transfer before its import was answered");
        } else if (command instanceof Submit submit) {
            submit(context, attached, submit);
        } else if (command instanceof Unlink unlink) {
            // A driver that gives up on a control transfer sends no more of its I2C transfer.
            if (unlink.target() == lastSubmitted) {
                attached.adapter().stop();
            }
            context.write(Replies.unlinked(unlink), context.voidPromise());
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        if (!working) {
            work(context);
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        // This can fire from within a flush, so the work is left to a turn of its own.
        context.executor().execute(() -> channelReadComplete(context));
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            hangUp(context, Unpooled.EMPTY_BUFFER);
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        detach(context);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        // A ProtocolException says that the bench was deleted under a transfer.
        if (cause instanceof IOException || cause instanceof ProtocolException) {
            LOG.debug("usbip: {}: {}", context.channel().remoteAddress(), cause.getMessage());
        } else {
            LOG.error("a USB/IP connection ran into a bug in blemu, and is closed", cause);
        }
        context.close();
    }

    /** A host that does not take its replies gets no more, so it cannot make the server hoard them. */
    private void work(ChannelHandlerContext context) {
        working = true;
        long start = System.nanoTime();
        boolean more = true;
        while (more && System.nanoTime() - start < InputThrottle.TURN_NANOS) {
            more = !closing && context.channel().isWritable() && throttle.feed();
        }
        context.flush();
        working = more;
        if (more) {
            // Unlike a plain task, a scheduled one runs only after the thread has looked at its sockets.
            context.executor().schedule(() -> work(context), 0, TimeUnit.NANOSECONDS);
        }
    }

    private void attach(ChannelHandlerContext context, String busId, boolean firstTry) {
        if (closing) {
            return;
        }
        Optional<Export> found = exports.find(busId);
        if (found.isEmpty()) {
            LOG.warn("usbip: no bench has the bus ID or name {}; `usbip list -r` shows them", Names.quote(busId));
            hangUp(context, Replies.importRefused(Replies.NO_DEVICE));
            return;
        }
        HostedBench bench = found.get().bench();
        if (bench.heldBus().claim(context::close)) {
            attached = new Attached(bench, new TinyUsbDevice(bench));
            LOG.info("usbip: {} attached the bench {}", context.channel().remoteAddress(), bench.name());
            context.writeAndFlush(Replies.imported(found.get()), context.voidPromise());
        } else if (firstTry) {
            context.executor().schedule(() -> attach(context, busId, false), SECOND_TRY_MILLIS, TimeUnit.MILLISECONDS);
        } else {
            LOG.warn("usbip: the bench {} is already attached; detach it there first", bench.name());
            hangUp(context, Replies.importRefused(Replies.DEVICE_BUSY));
        }
    }

    private void submit(ChannelHandlerContext context, Attached to, Submit submit) {
        lastSubmitted = submit.sequence();
        ByteBuf reply = to.adapter()
                .control(submit)
                .map(data -> Replies.completed(submit, data))
                .orElseGet(() -> Replies.stalled(submit));
        context.write(reply, context.voidPromise());
        if (TinyUsbDevice.isMessage(submit.setup())) {
            watchForSilence(context, to);
        }
    }

    private void watchForSilence(ChannelHandlerContext context, Attached to) {
        cancelSilence();
        if (to.adapter().isInTransfer()) {
            silence = context.executor().schedule(() -> abandon(to), SILENCE_SECONDS, TimeUnit.SECONDS);
        }
    }

    private static void abandon(Attached silent) {
        if (silent.adapter().isInTransfer()) {
            LOG.warn(
                    "usbip: the host of the bench {} fell silent for {} s in mid-transfer, so the bus is released",
                    silent.bench().name(),
                    SILENCE_SECONDS);
            silent.adapter().stop();
        }
    }

    private void drop(ChannelHandlerContext context, String reason) {
        LOG.warn("usbip: closing the connection from {}: {}", context.channel().remoteAddress(), reason);
        hangUp(context, Unpooled.EMPTY_BUFFER);
    }

    private void hangUp(ChannelHandlerContext context, ByteBuf lastReply) {
        detach(context);
        context.writeAndFlush(lastReply).addListener(ChannelFutureListener.CLOSE);
    }

    private void detach(ChannelHandlerContext context) {
        closing = true;
        throttle.discard();
        cancelSilence();
        if (attached != null) {
            attached.bench().heldBus().release();
            LOG.info(
                    "usbip: {} detached the bench {}",
                    context.channel().remoteAddress(),
                    attached.bench().name());
            attached = null;
        }
    }

    private void cancelSilence() {
        if (silence != null) {
            silence.cancel(false);
            silence = null;
        }
    }
}
