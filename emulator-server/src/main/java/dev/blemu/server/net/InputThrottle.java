package dev.blemu.server.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.concurrent.TimeUnit;

/**
 * Holds a connection's input, as bytes, until the handler behind it asks for more. Decoded requests and their replies
 * are many times larger, so a client that pipelines and never reads would otherwise fill the heap with a single read.
 */
public final class InputThrottle extends ChannelInboundHandlerAdapter {
    /** Reading on up to here, while a request waits, lets the server notice a client that has gone. */
    public static final int READ_AHEAD_BYTES = 64 * 1024;

    /** How long one client's pipelined requests may keep the thread from its other clients. */
    public static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    private final int portion;

    @SuppressWarnings("NullAway.Init") // Set in handlerAdded.
    private ChannelHandlerContext context;

    private ByteBuf held = Unpooled.EMPTY_BUFFER;
    private boolean ended;
    private boolean endPassedOn;
    private boolean discarding;

    /** {@code portion} is the most bytes to pass on at a time. */
    public InputThrottle(int portion) {
        this.portion = portion;
    }

    /** Passes on the next portion or, after the last, the end of input. False if there is neither. */
    public boolean feed() {
        if (held.readableBytes() > portion) {
            context.fireChannelRead(held.readRetainedSlice(portion));
        } else if (held.isReadable()) {
            ByteBuf rest = held;
            held = Unpooled.EMPTY_BUFFER;
            context.fireChannelRead(rest);
        } else if (ended && !endPassedOn) {
            endPassedOn = true;
            context.fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
        } else {
            return false;
        }
        regulate();
        return true;
    }

    /** Whether the client has stopped sending, though what it sent may still be held. */
    public boolean hasEnded() {
        return ended;
    }

    /** Whether so much is held that the socket is no longer read. */
    public boolean isFull() {
        return held.readableBytes() >= READ_AHEAD_BYTES;
    }

    /** Drops what is held and all that follows. */
    public void discard() {
        discarding = true;
        drop();
        regulate();
    }

    @Override
    public void handlerAdded(ChannelHandlerContext added) {
        context = added;
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext unused) {
        drop();
    }

    @Override
    public void channelRead(ChannelHandlerContext unused, Object message) {
        ByteBuf bytes = (ByteBuf) message;
        if (discarding || !bytes.isReadable()) {
            bytes.release();
            return;
        }
        if (held.isReadable() && held.refCnt() == 1) {
            held.discardSomeReadBytes();
        }
        held = held.isReadable() ? ByteToMessageDecoder.MERGE_CUMULATOR.cumulate(context.alloc(), held, bytes) : bytes;
        regulate();
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext unused, Object event) {
        if (event instanceof ChannelInputShutdownEvent && !discarding) {
            ended = true;
            context.fireChannelReadComplete();
        } else {
            context.fireUserEventTriggered(event);
        }
    }

    private void regulate() {
        if (context.channel().config().isAutoRead() == isFull()) {
            context.channel().config().setAutoRead(!isFull());
        }
    }

    private void drop() {
        held.release();
        held = Unpooled.EMPTY_BUFFER;
    }
}
