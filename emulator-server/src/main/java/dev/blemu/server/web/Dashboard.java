package dev.blemu.server.web;

import dev.blemu.server.bench.Benches;
import dev.blemu.server.bridge.Bridge;
import dev.blemu.server.request.Token;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import java.nio.charset.StandardCharsets;

/** Sets up the connections to the web port. */
public final class Dashboard {
    public static final int DEFAULT_PORT = 17062;

    /** No request that is served has a body. This much is taken in so that the refusal can say so. */
    private static final int MAX_BODY_BYTES = 8192;

    private static final int MAX_LINE_BYTES = 4096;
    /** Browsers send the cookies of every server on localhost, whatever its port. */
    private static final int MAX_HEADER_BYTES = 64 * 1024;

    private final Benches benches;
    private final Token token;
    private final AccessPolicy policy;

    /** {@code host} is the name or address that the server listens on. */
    public Dashboard(String host, Benches benches, Token token) {
        this.benches = benches;
        this.token = token;
        this.policy = new AccessPolicy(host, token.isSet());
    }

    /** The response for a connection that is not let in. */
    public static byte[] refusal(byte[] unusedOpening, String reason) {
        return ("HTTP/1.1 503 Service Unavailable\r\ncontent-type: text/plain\r\nconnection: close\r\n\r\n" + reason
                        + "\n")
                .getBytes(StandardCharsets.UTF_8);
    }

    public void install(ChannelPipeline pipeline) {
        pipeline.channel().config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, false);
        pipeline.addLast(
                new HttpServerCodec(MAX_LINE_BYTES, MAX_HEADER_BYTES, MAX_BODY_BYTES),
                new HttpObjectAggregator(MAX_BODY_BYTES),
                new HttpHandler(policy, upgraded -> Bridge.install(upgraded, benches, token)));
    }
}
