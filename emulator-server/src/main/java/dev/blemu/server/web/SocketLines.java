package dev.blemu.server.web;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.MessageToMessageCodec;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.util.List;

/** Makes a WebSocket look like the bridge's stream of lines, one for each text message, so that the bridge can serve it. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write ends in channelInactive.
final class SocketLines extends MessageToMessageCodec<WebSocketFrame, ByteBuf> {
    /** A batch's replies leave as fragments, so that a long one is never held whole. */
    private boolean midLine;

    @Override
    protected void decode(ChannelHandlerContext context, WebSocketFrame frame, List<Object> out) {
        if (frame instanceof TextWebSocketFrame) {
            out.add(asLine(ByteBufUtil.getBytes(frame.content())));
        } else if (frame instanceof PingWebSocketFrame && context.channel().isWritable()) {
            context.writeAndFlush(new PongWebSocketFrame(frame.content().retain()));
        } else if (frame instanceof CloseWebSocketFrame) {
            close(context, new CloseWebSocketFrame(true, 0, frame.content().retain()));
        } else if (frame instanceof BinaryWebSocketFrame) {
            close(context, new CloseWebSocketFrame(WebSocketCloseStatus.INVALID_MESSAGE_TYPE, "send JSON-RPC as text"));
        }
    }

    @Override
    protected void encode(ChannelHandlerContext context, ByteBuf lines, List<Object> out) {
        if (!lines.isReadable()) {
            out.add(Unpooled.EMPTY_BUFFER);
        }
        while (lines.isReadable()) {
            int length = lines.bytesBefore((byte) '\n');
            boolean ends = length >= 0;
            ByteBuf text = lines.readRetainedSlice(ends ? length : lines.readableBytes());
            lines.skipBytes(ends ? 1 : 0);
            out.add(midLine ? new ContinuationWebSocketFrame(ends, 0, text) : new TextWebSocketFrame(ends, 0, text));
            midLine = !ends;
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof TooLongFrameException) {
            close(context, new CloseWebSocketFrame(WebSocketCloseStatus.MESSAGE_TOO_BIG));
        } else if (cause instanceof DecoderException) {
            // Netty has told the client which rule it broke.
            context.close();
        } else {
            context.fireExceptionCaught(cause);
        }
    }

    private static ByteBuf asLine(byte[] message) {
        // JSON treats a carriage return just as it does a line feed, and the bridge does not end a line at one.
        for (int index = 0; index < message.length; index++) {
            if (message[index] == '\n') {
                message[index] = '\r';
            }
        }
        return Unpooled.wrappedBuffer(message, new byte[] {'\n'});
    }

    private static void close(ChannelHandlerContext context, CloseWebSocketFrame last) {
        context.writeAndFlush(last).addListener(ChannelFutureListener.CLOSE);
    }
}
