package dev.blemu.protocol;

import static dev.blemu.protocol.Param.optional;
import static dev.blemu.protocol.Param.required;

import dev.blemu.protocol.Param.Shape;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Every request, declared once for both encodings: its name, its operation code, its parameters in frame order, and
 * what its binary reply carries.
 */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
public enum Method {
    HELLO(
            "hello",
            0x01,
            List.of(optional("token", Shape.TEXT)),
            required("protocol", Shape.BYTE),
            required("version", Shape.TEXT)),
    BENCH_CREATE(
            "bench.create",
            optional("board", Shape.BOARD),
            optional("clock", Shape.TEXT),
            optional("corner", Shape.TEXT),
            optional("readings", Shape.SETTINGS),
            optional("seed", Shape.VALUE),
            optional("name", Shape.TEXT),
            optional("keep", Shape.FLAG),
            optional("like", Shape.TEXT)),
    BENCH_USE("bench.use", 0x02, List.of(required("bench", Shape.TEXT)), required("bench", Shape.TEXT)),
    BENCH_DELETE("bench.delete", required("bench", Shape.TEXT)),
    BENCH_LIST("bench.list"),
    BENCH_DESCRIBE("bench.describe"),
    BENCH_STATUS("bench.status"),
    BENCH_WARNINGS("bench.warnings", optional("code", Shape.TEXT)),
    BENCH_RESET("bench.reset", 0x03, List.of(), required("nanos", Shape.NANOS)),
    BENCH_SNAPSHOT("bench.snapshot", required("name", Shape.TEXT)),
    BENCH_RESTORE("bench.restore", required("name", Shape.TEXT)),

    QUICK("smbus.quick", 0x10, List.of(Parts.ADDRESS, optional("read", Shape.FLAG))),
    READ_BYTE("smbus.readByte", 0x11, List.of(Parts.ADDRESS, Parts.PEC), Parts.BYTE),
    WRITE_BYTE("smbus.writeByte", 0x12, List.of(Parts.ADDRESS, Parts.BYTE, Parts.PEC)),
    READ_BYTE_DATA("smbus.readByteData", 0x13, List.of(Parts.ADDRESS, Parts.REGISTER, Parts.PEC), Parts.BYTE),
    WRITE_BYTE_DATA("smbus.writeByteData", 0x14, List.of(Parts.ADDRESS, Parts.REGISTER, Parts.BYTE, Parts.PEC)),
    READ_WORD_DATA("smbus.readWordData", 0x15, List.of(Parts.ADDRESS, Parts.REGISTER, Parts.PEC), Parts.WORD),
    WRITE_WORD_DATA("smbus.writeWordData", 0x16, List.of(Parts.ADDRESS, Parts.REGISTER, Parts.WORD, Parts.PEC)),
    PROCESS_CALL("smbus.processCall", 0x17, List.of(Parts.ADDRESS, Parts.REGISTER, Parts.WORD, Parts.PEC), Parts.WORD),
    READ_BLOCK_DATA("smbus.readBlockData", 0x18, List.of(Parts.ADDRESS, Parts.REGISTER, Parts.PEC), Parts.BLOCK),
    WRITE_BLOCK_DATA("smbus.writeBlockData", 0x19, List.of(Parts.ADDRESS, Parts.REGISTER, Parts.BLOCK, Parts.PEC)),
    BLOCK_PROCESS_CALL(
            "smbus.blockProcessCall",
            0x1A,
            List.of(Parts.ADDRESS, Parts.REGISTER, Parts.BLOCK, Parts.PEC),
            Parts.BLOCK),
    READ_I2C_BLOCK_DATA(
            "smbus.readI2CBlockData",
            0x1B,
            List.of(Parts.ADDRESS, Parts.REGISTER, required("length", Shape.BYTE)),
            Parts.BLOCK),
    WRITE_I2C_BLOCK_DATA("smbus.writeI2CBlockData", 0x1C, List.of(Parts.ADDRESS, Parts.REGISTER, Parts.BLOCK)),
    TRANSFER("i2c.transfer", 0x20, List.of(required("messages", Shape.MESSAGES)), required("data", Shape.BUFFERS)),

    SIGNAL_SET("signal.set", 0x30, List.of(required("name", Shape.TEXT), required("value", Shape.VALUE))),
    /** Its reply has one member for each name, which no list of parts can declare. */
    SIGNAL_GET("signal.get", 0x31, List.of(required("names", Shape.NAMES))),
    SIGNAL_DESCRIBE("signal.describe", required("name", Shape.TEXT)),
    /** It also takes the keys of its kind of fault, which the server checks. */
    FAULT_INJECT("fault.inject", required("kind", Shape.TEXT)),
    FAULT_CLEAR("fault.clear", optional("id", Shape.VALUE), optional("kind", Shape.TEXT)),
    FAULT_LIST("fault.list", optional("id", Shape.VALUE), optional("kind", Shape.TEXT)),
    CLOCK_ADVANCE("clock.advance", 0x40, List.of(required("by", Shape.TIME)), required("nanos", Shape.NANOS)),
    CLOCK_NOW("clock.now", 0x41, List.of(), required("nanos", Shape.NANOS)),
    SCOPE_READ("scope.read", optional("since", Shape.VALUE)),
    SCOPE_START_UP("scope.startUp"),
    CLOCK_ADVANCE_TO_PIN(
            "clock.advanceToPin", 0x42, List.of(required("by", Shape.TIME)), required("nanos", Shape.NANOS)),
    EVENTS_SUBSCRIBE("events.subscribe", optional("types", Shape.NAMES));

    private static final class Parts {
        static final Param ADDRESS = required("address", Shape.ADDRESS);
        static final Param REGISTER = required("register", Shape.REGISTER);
        static final Param BYTE = required("value", Shape.BYTE);
        static final Param WORD = required("value", Shape.WORD);
        static final Param BLOCK = required("data", Shape.BLOCK);
        static final Param PEC = optional("pec", Shape.PEC);
    }

    private static final Map<String, Method> BY_NAME = new HashMap<>();
    private static final @Nullable Method[] BY_OPERATION = new Method[256];

    static {
        for (Method method : values()) {
            BY_NAME.put(method.wireName.toLowerCase(Locale.ROOT), method);
            if (method.hasFrame()) {
                BY_OPERATION[method.operation] = method;
            }
        }
    }

    private final String wireName;
    private final int operation;
    private final List<Param> params;
    private final List<Param> results;
    private final boolean takesPec;

    Method(String wireName, Param... params) {
        this(wireName, 0, List.of(params));
    }

    Method(String wireName, int operation, List<Param> params, Param... results) {
        this.wireName = wireName;
        this.operation = operation;
        this.params = params;
        this.results = List.of(results);
        boolean pec = false;
        for (Param param : params) {
            pec |= param.shape() == Shape.PEC;
        }
        this.takesPec = pec;
    }

    /** The method with this name, in any letter case. */
    public static Method named(String name) {
        Method method = BY_NAME.get(name.toLowerCase(Locale.ROOT));
        if (method == null) {
            String known = Arrays.stream(values()).map(Method::wireName).collect(Collectors.joining(", "));
            throw new ProtocolException(
                    ProtocolException.UNKNOWN_METHOD, "unknown method " + Json.excerpt(name) + "; allowed: " + known);
        }
        return method;
    }

    static Optional<Method> withOperation(int operation) {
        return Optional.ofNullable(BY_OPERATION[operation]);
    }

    public String wireName() {
        return wireName;
    }

    /** Whether it can be sent as a binary frame. */
    public boolean hasFrame() {
        return operation != 0;
    }

    public int operation() {
        return operation;
    }

    public List<Param> params() {
        return params;
    }

    public boolean takesPec() {
        return takesPec;
    }

    /** Whether it goes over the bus, and so has a bus status in its result. */
    public boolean isTransfer() {
        return operation >= QUICK.operation && operation <= TRANSFER.operation;
    }

    /** What its binary reply carries; for a transfer, what follows a status of {@code ok}. */
    List<Param> results() {
        return results;
    }
}
