package dev.blemu.server.bridge;

import dev.blemu.protocol.Request;
import dev.blemu.protocol.codec.FrameHeader;
import dev.blemu.protocol.codec.Frames;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.protocol.contract.Schemas;
import dev.blemu.server.Server;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A bare client on a real loopback socket. */
final class BridgePeer implements AutoCloseable {
    static final Request<?> READ_ID = Messages.request("smbus.readByteData", "address", 0x2C, "register", 3);

    private final Socket socket = new Socket();
    private final InputStream in;
    private final List<Fields> events = new ArrayList<>();

    BridgePeer(Server server) throws IOException {
        // A fixed buffer keeps the kernel from soaking up what a test leaves unread.
        socket.setReceiveBufferSize(64 * 1024);
        socket.connect(server.address());
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(30_000);
        in = new BufferedInputStream(socket.getInputStream());
    }

    static byte[] line(long id, String method, Object... params) {
        return Messages.line(id, method, params);
    }

    void send(byte[]... messages) throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Arrays.stream(messages).forEach(all::writeBytes);
        socket.getOutputStream().write(all.toByteArray());
    }

    void send(String text) throws IOException {
        send(text.getBytes(StandardCharsets.UTF_8));
    }

    Fields call(String method, Object... params) throws IOException {
        send(line(1, method, params));
        return result();
    }

    Fields callAsFrame(Request<?> request) throws IOException {
        send(Frames.request(1, request));
        return result();
    }

    /** The next reply's result, in either encoding. An error is thrown. */
    Fields result() throws IOException {
        return Messages.result(nextReply());
    }

    /** The next message that is no event; the events before it are kept for {@link #takeEvents}. */
    byte[] nextReply() throws IOException {
        while (true) {
            byte[] message = next();
            if (isFrame(message)
                    || message[0] == '['
                    || Fields.from(Json.parse(message)).has("id")) {
                return message;
            }
            events.add(Fields.from(Json.parse(message)));
        }
    }

    List<Fields> takeEvents() {
        List<Fields> taken = List.copyOf(events);
        events.clear();
        return taken;
    }

    Fields nextEvent() throws IOException {
        Fields event = events.isEmpty() ? Fields.from(Json.parse(next())) : events.remove(0);
        Schemas.assertEvent(event);
        return event.object("params");
    }

    byte[] next() throws IOException {
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        int next = read();
        message.write(next);
        if (next == FrameHeader.MAGIC) {
            message.writeBytes(in.readNBytes(FrameHeader.SIZE - 1));
            message.writeBytes(
                    in.readNBytes((int) FrameHeader.read(message.toByteArray()).length()));
        } else {
            while (next != '\n') {
                next = read();
                message.write(next);
            }
        }
        return message.toByteArray();
    }

    boolean hasInput() throws IOException {
        return in.available() > 0;
    }

    boolean isAtEnd() throws IOException {
        return in.read() < 0;
    }

    void halfClose() throws IOException {
        socket.shutdownOutput();
    }

    /** Ends the connection with a reset. */
    void abort() throws IOException {
        socket.setSoLinger(true, 0);
        close();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private static boolean isFrame(byte[] message) {
        return (message[0] & 0xFF) == FrameHeader.MAGIC;
    }

    private int read() throws IOException {
        int next = in.read();
        if (next < 0) {
            throw new EOFException();
        }
        return next;
    }
}
