package dev.blemu.client;

import dev.blemu.client.link.Link;
import dev.blemu.client.link.LinkException;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.Time;
import dev.blemu.protocol.Verdict;
import dev.blemu.protocol.WaitRequest;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.Method;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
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

    private final Link link;
    private final List<Invariant> invariants = new CopyOnWriteArrayList<>();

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
        return new Blemu(translated(() -> new Link(host, port, DEFAULT_TIMEOUT)));
    }

    /**
     * Connects to {@code HOST:PORT}, either half of which may be left out.
     *
     * @param timeout for connecting, and for each reply
     * @throws IllegalArgumentException if the address is malformed
     */
    public static Blemu connect(String address, Duration timeout) {
        return new Blemu(translated(() -> Link.to(address, timeout)));
    }

    /** Gives the token that a server which listens beyond loopback wants before anything else. */
    public void authenticate(String token) {
        send(new SessionRequest.Hello(Optional.of(token)));
    }

    /** The device at a 7-bit address, on whichever bench is selected when it is used. */
    public SmbusDevice device(int address) {
        return new SmbusDevice(this, address, false);
    }

    /** The bus of whichever bench is selected, one step at a time. */
    public BusSteps bus() {
        return new BusSteps(this, Optional.empty());
    }

    /** Sends messages joined by repeated starts, and gives the bytes of each read. */
    public List<int[]> transfer(I2cMessage... messages) {
        BusRequest.Transfer request = new BusRequest.Transfer(
                Arrays.stream(messages).map(I2cMessage::message).toList());
        return onBus(request).data().stream().map(Blemu::ints).toList();
    }

    /** Makes a bench with a built-in board on the manual clock, selects it, and gives its name. It ends with the connection. */
    public String createBench(String board) {
        return createBench(Map.of("board", board));
    }

    /** Makes a bench from any parameters of {@code bench.create}, selects it, and gives its name. */
    public String createBench(Map<String, ?> params) {
        return Binder.fromJson(call("bench.create", params), SessionRequest.Created.class)
                .bench();
    }

    public void useBench(String name) {
        send(new SessionRequest.UseBench(name));
    }

    /** Makes the bench as new: time 0, no faults, and every input as its board has it. */
    public void reset() {
        send(new BenchRequest.Reset());
    }

    public void snapshot(String name) {
        send(new BenchRequest.Snapshot(name));
    }

    public void restore(String name) {
        send(new BenchRequest.Restore(name));
    }

    /** Sets an input to a value such as {@code "high"}, {@code "170C"} or {@code "pwm 10kHz 50%"}. */
    public void set(String signal, String value) {
        send(new BenchRequest.SetSignal(signal, Scalar.of(value)));
    }

    /** Sets an input to a number in SI units. */
    public void set(String signal, double value) {
        set(signal, Double.toString(value));
    }

    /** A signal's value in SI units. */
    public double get(String signal) {
        if (read(signal).value() instanceof Number number) {
            return number.doubleValue();
        }
        throw new IllegalArgumentException(signal + " is a word; read it with getWord");
    }

    /** The value of a signal such as {@code state}. */
    public String getWord(String signal) {
        return read(signal).text();
    }

    /** Injects a fault that needs no keys, and gives its id. */
    public int inject(String kind) {
        return inject(kind, Map.of());
    }

    /** Injects a fault with keys such as {@code Map.of("string", 3, "after", "5ms")}, and gives its id. */
    public int inject(String kind, Map<String, ?> keys) {
        Map<String, Object> params = new LinkedHashMap<>(keys);
        params.put("kind", kind);
        return Binder.fromJson(call("fault.inject", params), BenchRequest.FaultId.class)
                .id();
    }

    public void clear(int id) {
        send(new BenchRequest.ClearFaults(Optional.of(Scalar.of(id)), Optional.empty()));
    }

    /** Clears every fault of a kind, such as {@code "led-open"}. */
    public void clear(String kind) {
        send(new BenchRequest.ClearFaults(Optional.empty(), Optional.of(kind)));
    }

    public void clearAll() {
        send(BenchRequest.ClearFaults.ALL);
    }

    /** Lets bench time pass, and gives the new bench time. On the realtime clock this takes as long as it says. */
    public Duration advance(Duration by) {

        return Duration.ofNanos(translated(() -> link.callAsFrame(new WaitRequest.Advance(time(by)), by))
                .nanos());
    }

    /**
     * Lets bench time pass up to the very moment at which a check becomes true, and gives that bench time. A check is
     * written as in a script: {@code "get light > 95%"}, {@code "read fault.BL_STAT == 1"}. It makes no traffic on the bus.
     *
     * @throws AssertionError if the check does not become true within {@code time}
     */
    public Duration expectWithin(String check, Duration time) {
        Verdict verdict = translated(() -> link.call(new WaitRequest.AdvanceUntil(check, time(time)), time));
        require(verdict, check + " within " + millis(time.toNanos()));
        return Duration.ofNanos(verdict.at());
    }

    /**
     * Lets {@code time} pass, and sees to it that a check is true at every moment of it.
     *
     * @throws AssertionError if it is not; the bench then stands at the first moment at which it is false
     */
    public void expectFor(String check, Duration time) {
        require(
                translated(() -> link.call(new WaitRequest.AdvanceWhile(check, time(time)), time)),
                check + " for " + millis(time.toNanos()));
    }

    /** Has the bench watch a check from now on, whatever moves its time. Closing the result gives the verdict. */
    public Invariant always(String check) {
        Scalar id = Scalar.of(send(new SessionRequest.StartMonitor(check, Optional.empty(), false, false))
                .id());
        Invariant invariant = new Invariant(() -> require(send(new SessionRequest.StopMonitor(id)), "always " + check));
        invariants.removeIf(Invariant::isClosed);
        invariants.add(invariant);
        return invariant;
    }

    /** The bench time. */
    public Duration now() {
        return Duration.ofNanos(send(new BenchRequest.Now()).nanos());
    }

    /** Asks for events of these types, or of all types if none is named. They are kept until {@link #nextEvent} takes them. */
    public void subscribe(String... types) {
        send(new SessionRequest.Subscribe(Optional.of(List.of(types)).filter(named -> !named.isEmpty()), false));
    }

    /** The oldest event not yet taken, waiting up to {@code wait} for one. */
    public Optional<Map<String, Object>> nextEvent(Duration wait) {
        return translated(() -> link.nextEventUntyped(wait));
    }

    /** Sends any request of the protocol, and gives its result as it is. A failed transfer is a result here. */
    public Map<String, Object> call(String method, Map<String, ?> params) {
        return translated(() -> link.callUntyped(Method.named(method), Json.members(plain(params))));
    }

    /**
     * Closes the connection, which ends the benches that it made without {@code keep}.
     *
     * @throws AssertionError if an {@link #always} that is still open has been false
     */
    @Override
    public void close() {
        try {
            invariants.forEach(Invariant::close);
        } finally {
            translated(() -> {
                link.close();
                return link;
            });
        }
    }

    @SuppressWarnings("unchecked") // A transfer that has not failed has the result that its request declares.
    <S extends BusResult> S onBus(BusRequest<S> request) {
        BusResult result = send(request);
        if (result instanceof BusResult.Failed failed) {
            throw new BusException(
                    Method.of(request).wireName(),
                    BusStatus.valueOf(failed.status().name()),
                    failed.message(),
                    failed.position());
        }
        return (S) result;
    }

    static int[] ints(List<Integer> numbers) {
        return numbers.stream().mapToInt(Integer::intValue).toArray();
    }

    /** The server words the error for a negative time. */
    private static Time time(Duration time) {
        return time.isNegative() ? new Time.Typed(Scalar.of(time.toNanos() + "ns")) : new Time.Exact(time.toNanos());
    }

    private static void require(Verdict verdict, String expected) {
        if (!verdict.holds()) {
            throw new AssertionError(
                    "expected " + expected + ", but got " + verdict.text() + " at bench time " + millis(verdict.at()));
        }
    }

    private static String millis(long nanos) {
        return BigDecimal.valueOf(nanos, 6).stripTrailingZeros().toPlainString() + " ms";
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

    private Scalar read(String signal) {
        return send(new BenchRequest.GetSignals(List.of(signal))).of(signal);
    }

    <R extends Result> R send(Request<R> request) {
        return translated(
                () -> Method.of(request).hasFrame() ? link.callAsFrame(request, Duration.ZERO) : link.call(request));
    }

    /** Runs {@code work}, and turns what the link throws into this package's exceptions. */
    private static <T> T translated(Supplier<T> work) {
        try {
            return work.get();
        } catch (ProtocolException e) {
            throw new RequestException(e);
        } catch (LinkException e) {
            throw new ConnectionException(e.getMessage(), e.getCause());
        }
    }
}
