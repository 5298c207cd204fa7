package dev.blemu.server.web;

import dev.blemu.protocol.Protocol;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.PrematureChannelClosureException;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.websocketx.Utf8FrameValidator;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers a connection's one request: with a file, with a refusal, or by turning it into a WebSocket. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do about a failed close.
final class HttpHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final Logger LOG = LoggerFactory.getLogger(HttpHandler.class);
    private static final String SOCKET_PATH = "/ws";
    private static final String SOCKET_VERSION = "13";
    /** The page loads only its own files, runs no inline script, and cannot be framed to steal clicks. */
    private static final String POLICY =
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final AccessPolicy policy;
    private final Consumer<ChannelPipeline> bridge;
    private boolean answered;

    HttpHandler(AccessPolicy policy, Consumer<ChannelPipeline> bridge) {
        this.policy = policy;
        this.bridge = bridge;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) throws IOException {
        if (answered) {
            return;
        }
        answered = true;
        if (request.decoderResult().isFailure()) {
            refuse(
                    context,
                    HttpResponseStatus.BAD_REQUEST,
                    "this is the dashboard's port, which speaks HTTP; clients use the bridge's");
            return;
        }
        Optional<String> refusal = policy.refusal(request.headers());
        String path = new QueryStringDecoder(request.uri()).rawPath();
        if (refusal.isPresent()) {
            LOG.debug("{}: {}", context.channel().remoteAddress(), refusal.get());
            refuse(context, HttpResponseStatus.FORBIDDEN, refusal.get());
        } else if (!List.of(HttpMethod.GET, HttpMethod.HEAD).contains(request.method())) {
            refuse(
                    context,
                    HttpResponseStatus.METHOD_NOT_ALLOWED,
                    "only GET and HEAD are served; JSON-RPC goes over the WebSocket at " + SOCKET_PATH);
        } else if (path.equals(SOCKET_PATH)) {
            upgrade(context, request);
        } else {
            Asset.at(path)
                    .ifPresentOrElse(
                            asset -> respond(context, HttpResponseStatus.OK, asset),
                            () -> refuse(context, HttpResponseStatus.NOT_FOUND, "no such file; the dashboard is at /"));
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (!(cause instanceof IOException || cause instanceof PrematureChannelClosureException)) {
            LOG.error("a web request ran into a bug in blemu", cause);
        }
        context.close();
    }

    private void upgrade(ChannelHandlerContext context, FullHttpRequest request) {
        if (!request.headers().contains(HttpHeaderNames.SEC_WEBSOCKET_VERSION, SOCKET_VERSION, false)) {
            refuse(
                    context,
                    HttpResponseStatus.UPGRADE_REQUIRED,
                    SOCKET_PATH + " is a WebSocket, of version " + SOCKET_VERSION);
            return;
        }
        try {
            new WebSocketServerHandshaker13(SOCKET_PATH, null, false, Protocol.MAX_MESSAGE_BYTES)
                    .handshake(context.channel(), request);
        } catch (WebSocketHandshakeException e) {
            refuse(
                    context,
                    HttpResponseStatus.BAD_REQUEST,
                    "the WebSocket handshake needs GET, Connection, Upgrade and Sec-WebSocket-Key");
            return;
        }
        ChannelPipeline pipeline = context.pipeline();
        pipeline.remove(this)
                .addLast(
                        new Utf8FrameValidator(),
                        new WebSocketFrameAggregator(Protocol.MAX_MESSAGE_BYTES),
                        new SocketLines());
        bridge.accept(pipeline);
    }

    private static void refuse(ChannelHandlerContext context, HttpResponseStatus status, String reason) {
        respond(context, status, Asset.text(reason));
    }

    private static void respond(ChannelHandlerContext context, HttpResponseStatus status, Asset asset) {
        FullHttpResponse response =
                new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(asset.content()));
        response.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, asset.contentType())
                .setInt(HttpHeaderNames.CONTENT_LENGTH, response.content().readableBytes())
                .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE)
                .set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_CACHE)
                .set(HttpHeaderNames.ALLOW, "GET, HEAD")
                .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, POLICY)
                .set("x-content-type-options", "nosniff");
        if (status.equals(HttpResponseStatus.UPGRADE_REQUIRED)) {
            response.headers()
                    .set(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET)
                    .set(HttpHeaderNames.SEC_WEBSOCKET_VERSION, SOCKET_VERSION);
        }
        context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
    }
}
