package dev.blemu.server.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.server.Server;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;

/** The JDK's WebSocket client, standing in for the page. It reads a message only when asked for one. */
final class Page implements WebSocket.Listener, AutoCloseable {
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    final WebSocket socket;
    private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
    private final StringBuilder partial = new StringBuilder();

    Page(InetSocketAddress web) {
        socket = HTTP.newWebSocketBuilder()
                .buildAsync(URI.create("ws://" + Server.hostAndPort(web) + "/ws"), this)
                .join();
    }

    void send(String text) {
        socket.sendText(text, true).join();
    }

    String next() throws InterruptedException {
        socket.request(1);
        return messages.take();
    }

    Fields call(String method, Object... params) throws InterruptedException {
        send(Json.write(Json.object("jsonrpc", "2.0", "id", 1, "method", method, "params", Json.object(params))));
        return Fields.from(Json.parse(next()));
    }

    Fields result(String method, Object... params) throws InterruptedException {
        Fields reply = call(method, params);
        assertThat(reply.members()).containsKey("result");
        return reply.object("result");
    }

    @Override
    public void onOpen(WebSocket opened) {}

    @Override
    public CompletionStage<?> onText(WebSocket unused, CharSequence data, boolean last) {
        partial.append(data);
        if (last) {
            messages.add(partial.toString());
            partial.setLength(0);
        } else {
            socket.request(1);
        }
        return null;
    }

    @Override
    public CompletionStage<?> onPong(WebSocket unused, ByteBuffer data) {
        messages.add("pong " + StandardCharsets.UTF_8.decode(data));
        return null;
    }

    @Override
    public CompletionStage<?> onClose(WebSocket unused, int status, String reason) {
        messages.add("closed " + status);
        return null;
    }

    @Override
    public void close() {
        socket.abort();
    }
}
