package dev.blemu.server.bridge;

import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.Token;
import io.netty.channel.ChannelPipeline;

/** Sets up a connection to the bridge. */
public final class Bridge {
    private Bridge() {}

    public static void install(ChannelPipeline pipeline, Benches benches, Token token) {
        pipeline.addLast(new BridgeDecoder(), new Connection(benches, token));
    }
}
