package dev.blemu.benchmark;

import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.JsonRpc;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.Reply;
import dev.blemu.protocol.Request;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** A JSON-RPC connection that sends its requests in bursts. */
final class Caller implements AutoCloseable {
    static final int ADDRESS = 0x2C;
    static final int BRIGHTNESS = 0x00;
    static final int CONTROL = 0x01;
    static final int FAULT = 0x02;
    static final int SMBUS_MODE_ON = 0x05;
    static final int PWM_MODE_ON = 0x03;

    /** What the fault register reads on a lit and healthy backlight. */
    static final int LIT = 0x08;

    static final Request POLL = Request.of(Method.READ_BYTE_DATA, "address", ADDRESS, "register", FAULT);

    private final Socket socket;
    private final BufferedReader replies;

    Caller(Child server) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(60_000);
        replies = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
    }

    /** Turns the backlight on in this mode, and waits out its start-up. */
    static List<Request> light(int control) {
        return List.of(
                Request.of(Method.WRITE_BYTE_DATA, "address", ADDRESS, "register", CONTROL, "value", control),
                Request.of(Method.CLOCK_ADVANCE, "by", "10ms"),
                POLL);
    }

    /** Fails on an error, and on a {@link #POLL} that does not find the backlight lit. */
    void call(List<Request> requests) throws IOException {
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        requests.forEach(request -> lines.writeBytes(JsonRpc.line(JsonRpc.request(1, request))));
        lines.writeTo(socket.getOutputStream());
        for (Request request : requests) {
            String line = replies.readLine();
            if (line == null
                    || !(JsonRpc.readReply(Fields.from(Json.parse(line))) instanceof Reply.Result result)
                    || (request.equals(POLL)
                            && !Long.valueOf(LIT)
                                    .equals(result.fields().members().get("value")))) {
                throw new IOException(request.method().wireName() + " got " + (line == null ? "no reply" : line));
            }
        }
    }

    /** Returns once the server has hung up too, by when this connection's benches are gone. */
    @Override
    public void close() throws IOException {
        try (socket) {
            socket.shutdownOutput();
            replies.transferTo(Writer.nullWriter());
        }
    }
}
