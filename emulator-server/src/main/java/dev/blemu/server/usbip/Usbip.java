package dev.blemu.server.usbip;

import dev.blemu.server.bench.Benches;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.socket.nio.NioChannelOption;
import jdk.net.ExtendedSocketOptions;

/** Sets up the connections to one server's USB/IP port. */
public final class Usbip {
    /** With Linux's nine probes, a host that has lost power or its network gives up its adapter within a minute. */
    private static final int KEEP_ALIVE_SECONDS = 5;

    private final Exports exports;

    public Usbip(Benches benches) {
        this.exports = new Exports(benches);
    }

    public void install(ChannelPipeline pipeline) {
        var config = pipeline.channel().config();
        config.setOption(ChannelOption.SO_KEEPALIVE, true);
        config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), KEEP_ALIVE_SECONDS);
        config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL), KEEP_ALIVE_SECONDS);
        pipeline.addLast(new CommandDecoder(), new HostConnection(exports));
    }
}
