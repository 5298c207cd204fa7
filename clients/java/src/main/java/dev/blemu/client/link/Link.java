package dev.blemu.client.link;

import dev.blemu.protocol.Notification;
import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Reply;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.protocol.codec.FrameHeader;
import dev.blemu.protocol.codec.Frames;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.codec.Method;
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
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A socket to a server. It sends a request in either encoding and reads up to its reply, keeping the events that come
 * between.
 */
public final class Link implements Endpoint {
    private static final Pattern ADDRESS = Pattern.compile("(?:\\[([^\\]]+)]|([^:\\s]*))(?::(\\d{1,5}))?");
    private static final String LOOPBACK = "127.0.0.1";
    private static final int MAX_REPLY_BYTES = 64 << 20;

    /** How long a thread that waits for events keeps the others from their calls. */
    private static final Duration LISTENING_TURN = Duration.ofMillis(5);

    /** A reply, and the members of its result if it came as JSON. */
    private record Answer(Reply reply, Optional<Map<String, Object>> members) {}

    private final String peer;
    private final Duration timeout;
    private final Socket socket = new Socket();
    private final InputStream in;
    private final OutputStream out;
    private final Deque<Map<String, Object>> events = new ArrayDeque<>();
    private final ReentrantLock turn = new ReentrantLock(true);
    private int lastId;

    public Link(String host, int port, Duration timeout) {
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
            throw new LinkException("no blemu server at " + peer + " (" + reason + ")", e, true);
        }
    }

    /**
     * Connects to {@code HOST:PORT}, either half of which may be left out.
     *
     * @throws IllegalArgumentException if the address is malformed
     */
    public static Link to(String address, Duration timeout) {
        Matcher parts = ADDRESS.matcher(address.matches("\\d+") ? ":" + address : address.strip());
        int port = !parts.matches()
                ? 0
                : parts.group(3) == null ? Protocol.DEFAULT_PORT : Integer.parseInt(parts.group(3));
        if (port < 1 || port > 0xFFFF) {
            throw new IllegalArgumentException(
                    "'" + address + "' is not HOST:PORT with a port from 1 to 65535, like 127.0.0.1:17061");
        }
        String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
        return new Link(host.isEmpty() ? LOOPBACK : host, port, timeout);
    }

    /** Sends a request as JSON, so an error names the field at fault. */
    @Override
    public <R extends Result> R call(Request<R> request, Duration extra) {
        return typed(exchange(Method.of(request), id -> JsonRpc.line(JsonRpc.request(id, request)), extra), request);
    }

    @Override
    public <R extends Result> R callAsFrame(Request<R> request, Duration extra) {
        return typed(exchange(Method.of(request), id -> Frames.request(id, request), extra), request);
    }

    /** Sends parameters that only the server checks, and gives the result with every member that it has. */
    public Map<String, Object> callUntyped(Method method, Map<String, Object> params) {
        Answer answer =
                exchange(method, id -> JsonRpc.line(JsonRpc.request(id, method.wireName(), params)), Duration.ZERO);
        Result result = answer.reply.orThrow();
        return answer.members.orElseGet(() -> Binder.toObject(result));
    }

    @Override
    public Optional<Notification> nextEvent(Duration wait) {
        try {
            return nextEventUntyped(wait).map(event -> Binder.fromJson(event, Notification.class));
        } catch (ProtocolException e) {
            throw broken(e, timeout);
        }
    }

    public Optional<Map<String, Object>> nextEventUntyped(Duration wait) {
        long start = System.nanoTime();
        Duration left = wait;
        Optional<Map<String, Object>> event;
        do {
            event = listen(left.compareTo(LISTENING_TURN) < 0 ? left : LISTENING_TURN);
            left = wait.minusNanos(System.nanoTime() - start);
        } while (event.isEmpty()
                && !left.isNegative()
                && !Thread.currentThread().isInterrupted());
        return event;
    }

    private Optional<Map<String, Object>> listen(Duration wait) {
        turn.lock();
        try {
            if (events.isEmpty() && hasInput(wait)) {
                socket.setSoTimeout(millis(timeout));
                expect(readLine().params().isPresent());
            }
            return Optional.ofNullable(events.poll());
        } catch (IOException | ProtocolException e) {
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
            throw new LinkException("cannot close the connection to " + peer, e, false);
        }
    }

    @SuppressWarnings("unchecked") // The codecs read each reply as the result type of its request.
    private static <R extends Result> R typed(Answer answer, Request<R> unusedRequest) {
        return (R) answer.reply.orThrow();
    }

    private Answer exchange(Method method, IntFunction<byte[]> encoder, Duration extra) {
        turn.lock();
        try {
            return exchange(method, encoder.apply(++lastId), timeout.plus(extra));
        } finally {
            turn.unlock();
        }
    }

    private Answer exchange(Method method, byte[] request, Duration wait) {
        try {
            socket.setSoTimeout(millis(wait));
            out.write(request);
            while (peek() != FrameHeader.MAGIC) {
                JsonRpc.ServerLine line = readLine();
                if (line.params().isEmpty()) {
                    expect(line.answers(lastId));
                    return new Answer(line.reply(method), line.result());
                }
            }
            FrameHeader header = FrameHeader.read(bytes(FrameHeader.SIZE));
            expect((header.flags() & FrameHeader.REPLY) != 0 && header.id() == lastId);
            return new Answer(Frames.readReply(method, header, bytes(header.length())), Optional.empty());
        } catch (IOException | ProtocolException e) {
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

    /** Reads one line, and keeps it if it is an event. */
    private JsonRpc.ServerLine readLine() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0 || bytes.size() > MAX_REPLY_BYTES) {
                throw new EOFException();
            }
            bytes.write(next);
        }
        JsonRpc.ServerLine line = JsonRpc.ServerLine.read(bytes.toByteArray());
        line.params().ifPresent(events::add);
        return line;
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
    private LinkException broken(Exception cause, Duration wait) {
        boolean wasClosed = socket.isClosed();
        close();
        if (cause instanceof SocketTimeoutException) {
            return new LinkException("no answer from " + peer + " within " + wait.toMillis() + " ms", cause, false);
        }
        if (cause instanceof IOException) {
            return new LinkException(
                    "the connection to " + peer + (wasClosed ? " is closed" : " was lost"), cause, false);
        }
        return new LinkException(peer + " does not answer as a blemu server does", cause, false);
    }

    private static int millis(Duration duration) {
        return (int) Math.max(1, Math.min(Integer.MAX_VALUE, duration.toMillis()));
    }
}
