package dev.blemu.server.bridge;

import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Reply;
import dev.blemu.protocol.codec.FrameHeader;
import dev.blemu.protocol.codec.Frames;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.net.InputThrottle;
import dev.blemu.server.request.Token;
import io.netty.channel.ChannelPipeline;

/** Sets up a connection to the bridge. */
public final class Bridge {
    private static final int PORTION_BYTES = 2048;

    private Bridge() {}

    public static void install(ChannelPipeline pipeline, Benches benches, Token token) {
        InputThrottle throttle = new InputThrottle(PORTION_BYTES);
        pipeline.addLast(throttle, new BridgeDecoder(), new Connection(benches, token, throttle));
    }

    /** The error for a connection that is not let in, in the encoding of what it has sent. */
    public static byte[] refusal(byte[] opening, String reason) {
        Reply error = new ProtocolException(ProtocolException.REFUSED, reason);
        return opening.length >= FrameHeader.SIZE && (opening[0] & 0xFF) == FrameHeader.MAGIC
                ? Frames.reply(FrameHeader.read(opening), error)
                : JsonRpc.line(JsonRpc.reply(Json.Null.VALUE, error));
    }
}
