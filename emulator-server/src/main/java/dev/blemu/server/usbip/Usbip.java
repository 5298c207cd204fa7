package dev.blemu.server.usbip;

import dev.blemu.server.bench.Benches;
import dev.blemu.server.net.InputThrottle;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelPipeline;

/** Sets up the connections to one server's USB/IP port. */
public final class Usbip {
    /** A host's request of 48 bytes can ask for 8192, so few are taken at a time. */
    private static final int PORTION_BYTES = 512;

    private final Exports exports;

    public Usbip(Benches benches) {
        this.exports = new Exports(benches);
    }

    /** The reply for a connection that is not let in. The protocol has no room for a reason, which is in the log. */
    public static byte[] refusal(byte[] unusedOpening, String unusedReason) {
        ByteBuf reply = Replies.importRefused(Replies.DEVICE_BUSY);
        try {
            return ByteBufUtil.getBytes(reply);
        } finally {
            reply.release();
        }
    }

    public void install(ChannelPipeline pipeline) {
        InputThrottle throttle = new InputThrottle(PORTION_BYTES);
        pipeline.addLast(throttle, new CommandDecoder(), new HostConnection(exports, throttle));
    }
}
