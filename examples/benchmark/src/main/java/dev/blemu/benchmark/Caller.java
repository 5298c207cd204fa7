package dev.blemu.benchmark;

import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.Time;
import dev.blemu.protocol.WaitRequest;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.codec.Method;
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

    static final Request<?> POLL = new BusRequest.ReadByteData(Scalar.of(ADDRESS), Scalar.of(FAULT), false);

    private final Socket socket;
    private final BufferedReader replies;

    Caller(Child server) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(60_000);
        replies = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
    }

    /** Turns the backlight on in this mode, and waits out its start-up. */
    static List<Request<?>> light(int control) {
        return List.of(
                new BusRequest.WriteByteData(Scalar.of(ADDRESS), Scalar.of(CONTROL), Scalar.of(control), false),
                new WaitRequest.Advance(new Time.Typed(Scalar.of("10ms"))),
                POLL);
    }

    /** Fails on an error, and on a {@link #POLL} that does not find the backlight lit. */
    void call(List<Request<?>> requests) throws IOException {
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        requests.forEach(request -> lines.writeBytes(JsonRpc.line(JsonRpc.request(1, request))));
        lines.writeTo(socket.getOutputStream());
        for (Request<?> request : requests) {
            String line = replies.readLine();
            if (line == null
                    || !(JsonRpc.ServerLine.read(line.getBytes(StandardCharsets.UTF_8))
                                    .reply(Method.of(request))
                            instanceof Result result)
                    || (request.equals(POLL) && !result.equals(new BusResult.ByteValue(LIT)))) {
                throw new IOException(Method.of(request) + " got " + (line == null ? "no reply" : line));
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
