package dev.blemu.client;

import dev.blemu.protocol.Fields;
import dev.blemu.protocol.FrameHeader;
import dev.blemu.protocol.Frames;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.JsonRpc;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Reply;
import dev.blemu.protocol.Request;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;

/** The socket: sends a request in either encoding, and reads up to its reply, keeping the events that come between. */
final class Link implements AutoCloseable {
    private static final int MAX_REPLY_BYTES = 64 << 20;

    /** How long a thread that waits for events keeps the others from their calls. */
    private static final Duration LISTENING_TURN = Duration.ofMillis(5);

    private final String peer;
    private final Duration timeout;
    private final Socket socket = new Socket();
    private final InputStream in;
    private final OutputStream out;
    private final Deque<Fields> events = new ArrayDeque<>();
    private final ReentrantLock turn = new ReentrantLock(true);
    private int lastId;

    Link(String host, int port, Duration timeout) {
        this.peer = (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
        this.timeout = timeout;
        try {
            socket.connect(new InetSocketAddress(host, port), millis(timeout));
            socket.setTcpNoDelay(true);
            in = new BufferedInputStream(socket.getInputStream());
            out = socket.getOutputStream();
        } catch (IOException e) {
            close();
            String reason = e instanceof UnknownHostException
                    ? "no such host"
                    : String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
            throw new ConnectionException("no blemu server at " + peer + " (" + reason + ")", e);
        }
    }

    /** {@code extra} is how long the request itself may rightly take, on top of the timeout. */
    Fields call(Request request, boolean asFrame, Duration extra) {
        turn.lock();
        try {
            int id = ++lastId;
            byte[] bytes = asFrame ? Frames.request(id, request) : JsonRpc.line(JsonRpc.request(id, request));
            return exchange(bytes, timeout.plus(extra)).orThrow();
        } catch (ProtocolException e) {
            throw new RequestException(e);
        } finally {
            turn.unlock();
        }
    }

    Optional<Fields> nextEvent(Duration wait) {
        long start = System.nanoTime();
        Duration left = wait;
        Optional<Fields> event;
        do {
            event = listen(left.compareTo(LISTENING_TURN) < 0 ? left : LISTENING_TURN);
            left = wait.minusNanos(System.nanoTime() - start);
        } while (event.isEmpty()
                && !left.isNegative()
                && !Thread.currentThread().isInterrupted());
        return event;
    }

    private Optional<Fields> listen(Duration wait) {
        turn.lock();
        try {
            if (events.isEmpty() && hasInput(wait)) {
                socket.setSoTimeout(millis(timeout));
                read();
            }
            return Optional.ofNullable(events.poll());
        } catch (IOException | ProtocolException | ClassCastException e) {
            throw broken(e, timeout);
        } finally {
            turn.unlock();
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new ConnectionException("cannot close the connection to " + peer, e);
        }
    }

    private Reply exchange(byte[] request, Duration wait) {
        try {
            socket.setSoTimeout(millis(wait));
            out.write(request);
            Optional<Reply> reply = Optional.empty();
            while (reply.isEmpty()) {
                reply = read();
            }
            return reply.get();
        } catch (IOException | ProtocolException | ClassCastException e) {
            throw broken(e, wait);
        }
    }

    private boolean hasInput(Duration wait) throws IOException {
        if (wait.isZero()) {
            return in.available() > 0;
        }
        try {
            socket.setSoTimeout(millis(wait));
            peek();
            return true;
        } catch (SocketTimeoutException e) {
            return false;
        }
    }

    /** Reads one message; an event is kept, and gives nothing. */
    private Optional<Reply> read() throws IOException {
        if (peek() == FrameHeader.MAGIC) {
            FrameHeader header = FrameHeader.read(bytes(FrameHeader.SIZE));
            expect((header.flags() & FrameHeader.REPLY) != 0 && header.id() == lastId);
            return Optional.of(Frames.readReply(header, bytes(header.length())));
        }
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0 || line.size() > MAX_REPLY_BYTES) {
                throw new EOFException();
            }
            line.write(next);
        }
        Fields message = Fields.from(Json.parse(line.toByteArray()));
        Optional<Fields> event = JsonRpc.readEvent(message);
        event.ifPresent(events::add);
        // The server cannot tell the id of a line that it could not read.
        expect(event.isPresent() || message.get("id") == Json.Null.VALUE || message.integer("id") == lastId);
        return event.isPresent() ? Optional.empty() : Optional.of(JsonRpc.readReply(message));
    }

    private static void expect(boolean isOurReply) {
        if (!isOurReply) {
            throw new ProtocolException(ProtocolException.INVALID_REQUEST, "this is not the reply to the request");
        }
    }

    private int peek() throws IOException {
        in.mark(1);
        int first = in.read();
        if (first < 0) {
            throw new EOFException();
        }
        in.reset();
        return first;
    }

    private byte[] bytes(long count) throws IOException {
        byte[] bytes = in.readNBytes((int) Math.min(count, MAX_REPLY_BYTES));
        if (bytes.length < count) {
            throw new EOFException();
        }
        return bytes;
    }

    /** A late reply would be taken for the next request's, so any trouble ends the connection. */
    private ConnectionException broken(Exception cause, Duration wait) {
        boolean wasClosed = socket.isClosed();
        close();
        if (cause instanceof SocketTimeoutException) {
            return new ConnectionException("no answer from " + peer + " within " + wait.toMillis() + " ms", cause);
        }
        if (cause instanceof IOException) {
            return new ConnectionException(
                    "the connection to " + peer + (wasClosed ? " is closed" : " was lost"), cause);
        }
        return new ConnectionException(peer + " does not answer as a blemu server does", cause);
    }

    private static int millis(Duration duration) {
        return (int) Math.max(1, Math.min(Integer.MAX_VALUE, duration.toMillis()));
    }
}
