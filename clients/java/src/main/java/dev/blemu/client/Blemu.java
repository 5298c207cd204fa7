package dev.blemu.client;

import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a blemu server, and the controls of the bench that it has selected. Threads may share one; their calls
 * take turns.
 *
 * <pre>{@code
 * try (Blemu blemu = Blemu.connect()) {
 *     SmbusDevice chip = blemu.device(0x2C);
 *     chip.writeByteData(0x01, 0x05);
 *     blemu.advance(Duration.ofMillis(10));
 *     int fault = chip.readByteData(0x02);
 * }
 * }</pre>
 */
public final class Blemu implements AutoCloseable {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);
    private static final Pattern ADDRESS = Pattern.compile("(?:\\[([^\\]]+)]|([^:\\s]*))(?::(\\d{1,5}))?");
    private static final String LOOPBACK = "127.0.0.1";

    private final Link link;

    private Blemu(Link link) {
        this.link = link;
    }

    /**
     * Connects to {@code BLEMU_CONNECT}, or else 127.0.0.1:17061. It gives {@code BLEMU_TOKEN} and selects
     * {@code BLEMU_BENCH}, where those are set.
     */
    public static Blemu connect() {
        Blemu blemu = connect(System.getenv().getOrDefault("BLEMU_CONNECT", ""), DEFAULT_TIMEOUT);
        String bench = System.getenv().getOrDefault("BLEMU_BENCH", "");
        String token = System.getenv().getOrDefault("BLEMU_TOKEN", "").strip();
        try {
            if (!token.isEmpty()) {
                blemu.authenticate(token);
            }
            if (!bench.isEmpty()) {
                blemu.useBench(bench);
            }
            return blemu;
        } catch (BlemuException e) {
            blemu.close();
            throw e;
        }
    }

    /** Connects with a timeout of 10 seconds. */
    public static Blemu connect(String host, int port) {
        return new Blemu(new Link(host, port, DEFAULT_TIMEOUT));
    }

    /**
     * Connects to {@code HOST:PORT}, either half of which may be left out.
     *
     * @param timeout for connecting, and for each reply
     * @throws IllegalArgumentException if the address is malformed
     */
    public static Blemu connect(String address, Duration timeout) {
        Matcher parts = ADDRESS.matcher(address.matches("\\d+") ? ":" + address : address.strip());
        int port = !parts.matches()
                ? 0
                : parts.group(3) == null ? Protocol.DEFAULT_PORT : Integer.parseInt(parts.group(3));
        if (port < 1 || port > 0xFFFF) {
            throw new IllegalArgumentException(
                    "'" + address + "' is not HOST:PORT with a port from 1 to 65535, like 127.0.0.1:17061");
        }
        String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
        return new Blemu(new Link(host.isEmpty() ? LOOPBACK : host, port, timeout));
    }

    /** Gives the token that a server which listens beyond loopback wants before anything else. */
    public void authenticate(String token) {
        send(Method.HELLO, "token", token);
    }

    /** The device at a 7-bit address, on whichever bench is selected when it is used. */
    public SmbusDevice device(int address) {
        return new SmbusDevice(this, address, false);
    }

    /** Sends messages joined by repeated starts, and gives the bytes of each read. */
    public List<int[]> transfer(I2cMessage... messages) {
        Fields result = onBus(Request.of(
                Method.TRANSFER,
                "messages",
                Arrays.stream(messages).map(I2cMessage::members).toList()));
        return result.list("data").stream().map(read -> ints((List<?>) read)).toList();
    }

    /** Makes a bench with a built-in board on the manual clock, selects it, and gives its name. It ends with the connection. */
    public String createBench(String board) {
        return createBench(Map.of("board", board));
    }

    /** Makes a bench from any parameters of {@code bench.create}, selects it, and gives its name. */
    public String createBench(Map<String, ?> params) {
        return new Fields(call(Method.BENCH_CREATE.wireName(), params)).text("bench");
    }

    public void useBench(String name) {
        send(Method.BENCH_USE, "bench", name);
    }

    /** Makes the bench as new: time 0, no faults, and every input as its board has it. */
    public void reset() {
        send(Method.BENCH_RESET);
    }

    public void snapshot(String name) {
        send(Method.BENCH_SNAPSHOT, "name", name);
    }

    public void restore(String name) {
        send(Method.BENCH_RESTORE, "name", name);
    }

    /** Sets an input to a value such as {@code "high"}, {@code "170C"} or {@code "pwm 10kHz 50%"}. */
    public void set(String signal, String value) {
        send(Method.SIGNAL_SET, "name", signal, "value", value);
    }

    /** Sets an input to a number in SI units. */
    public void set(String signal, double value) {
        set(signal, Double.toString(value));
    }

    /** A signal's value in SI units. */
    public double get(String signal) {
        if (read(signal) instanceof Number number) {
            return number.doubleValue();
        }
        throw new IllegalArgumentException(signal + " is a word; read it with getWord");
    }

    /** The value of a signal such as {@code state}. */
    public String getWord(String signal) {
        return read(signal).toString();
    }

    /** Injects a fault that needs no keys, and gives its id. */
    public int inject(String kind) {
        return inject(kind, Map.of());
    }

    /** Injects a fault with keys such as {@code Map.of("string", 3, "after", "5ms")}, and gives its id. */
    public int inject(String kind, Map<String, ?> keys) {
        Map<String, Object> params = new LinkedHashMap<>(keys);
        params.put("kind", kind);
        return new Fields(call(Method.FAULT_INJECT.wireName(), params)).integer("id");
    }

    public void clear(int id) {
        send(Method.FAULT_CLEAR, "id", id);
    }

    /** Clears every fault of a kind, such as {@code "led-open"}. */
    public void clear(String kind) {
        send(Method.FAULT_CLEAR, "kind", kind);
    }

    public void clearAll() {
        send(Method.FAULT_CLEAR);
    }

    /** Lets bench time pass, and gives the new bench time. On the realtime clock this takes as long as it says. */
    public Duration advance(Duration by) {
        return Duration.ofNanos(link.call(Request.of(Method.CLOCK_ADVANCE, "by", plain(by)), true, by)
                .whole("nanos"));
    }

    /** The bench time. */
    public Duration now() {
        return Duration.ofNanos(send(Method.CLOCK_NOW).whole("nanos"));
    }

    /** Asks for events of these types, or of all types if none is named. They are kept until {@link #nextEvent} takes them. */
    public void subscribe(String... types) {
        send(Method.EVENTS_SUBSCRIBE, "types", Optional.of(List.of(types)).filter(named -> !named.isEmpty()));
    }

    /** The oldest event not yet taken, waiting up to {@code wait} for one. */
    public Optional<Map<String, Object>> nextEvent(Duration wait) {
        return link.nextEvent(wait).map(Fields::members);
    }

    /** Sends any request of the protocol, and gives its result as it is. A failed transfer is a result here. */
    public Map<String, Object> call(String method, Map<String, ?> params) {
        try {
            return link.call(new Request(Method.named(method), Fields.from(plain(params))), false, Duration.ZERO)
                    .members();
        } catch (ProtocolException e) {
            throw new RequestException(e);
        }
    }

    /** Closes the connection, which ends the benches that it made without {@code keep}. */
    @Override
    public void close() {
        link.close();
    }

    Fields onBus(Request request) {
        Fields result = link.call(request, true, Duration.ZERO);
        BusStatus status = BusStatus.of(result.text("status"));
        if (status != BusStatus.OK) {
            throw new BusException(
                    request.method().wireName(), status, result.integer("message"), result.integer("byte"));
        }
        return result;
    }

    static int[] ints(List<?> numbers) {
        return numbers.stream().mapToInt(number -> ((Number) number).intValue()).toArray();
    }

    /** A parameter as JSON has it. */
    private static Object plain(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<String, Object> object = new LinkedHashMap<>();
            map.forEach((key, member) -> object.put(key.toString(), plain(member)));
            return object;
        }
        if (value instanceof Collection<?> items) {
            return items.stream().map(Blemu::plain).toList();
        }
        if (value instanceof int[] numbers) {
            return Arrays.stream(numbers).boxed().toList();
        }
        if (value instanceof Duration time) {
            return time.toNanos() + "ns";
        }
        if (value == null || value == Json.Null.VALUE) {
            return Json.Null.VALUE;
        }
        if (value instanceof String || value instanceof Number || value instanceof Boolean) {
            return value;
        }
        throw new IllegalArgumentException("a " + value.getClass().getName()
                + " cannot be sent; allowed: String, Number, Boolean, Duration, int[], Collection, Map");
    }

    private Object read(String signal) {
        return send(Method.SIGNAL_GET, "names", List.of(signal)).get(signal);
    }

    private Fields send(Method method, Object... params) {
        return link.call(Request.of(method, params), method.hasFrame(), Duration.ZERO);
    }
}
