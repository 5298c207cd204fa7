package dev.blemu.protocol;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Takes one payload apart. */
final class FrameReader {
    private final byte[] payload;
    private final String what;
    private int position;
    private boolean hasReadList;

    FrameReader(byte[] payload, Method method) {
        this(payload, method.wireName());
    }

    FrameReader(byte[] payload, String what) {
        this.payload = payload;
        this.what = what;
    }

    /** Reads a part into {@code fields}. An optional part that is empty or false is left out, as it is in JSON. */
    void read(Param param, Map<String, Object> fields) {
        String name = param.name();
        Object value =
                switch (param.shape()) {
                    case BYTE, ADDRESS, REGISTER -> number(name, 1);
                    case WORD -> number(name, 2);
                    case NANOS -> number(name, 8);
                    case TIME -> Long.toUnsignedString(number(name, 8)) + "ns";
                    case TEXT, VALUE -> text(name);
                    case FLAG -> flags(name, List.of(0, 1)) == 1;
                    case PEC -> false;
                    case BLOCK -> buffer(name, 1);
                    case BUFFERS -> repeat(number(name, 1), () -> buffer(name, 2));
                    case NAMES -> repeat(number(name, 2), () -> text(name));
                    case MESSAGES -> repeat(number(name, 1), this::message);
                    case BUFFER, SETTINGS, BOARD -> throw new IllegalArgumentException(param + " has no binary form");
                };
        if (param.isRequired() || !(value.equals("") || value.equals(false))) {
            fields.put(name, value);
        }
    }

    void signals(Map<String, Object> values) {
        for (long left = number("count", 2); left > 0; left--) {
            String name = text("name");
            values.put(
                    name,
                    number(name, 1) == FrameWriter.NUMBER_TAG ? Double.longBitsToDouble(number(name, 8)) : text(name));
        }
    }

    long number(String name, int width) {
        need(name, width);
        long value = 0;
        for (int i = 0; i < width; i++) {
            value |= (payload[position++] & 0xFFL) << (8 * i);
        }
        return value;
    }

    String text(String name) {
        int length = (int) number(name, 2);
        need(name, length);
        position += length;
        return new String(payload, position - length, length, StandardCharsets.UTF_8);
    }

    boolean hasReadList() {
        return hasReadList;
    }

    void end() {
        if (position < payload.length) {
            throw new ProtocolException(
                    ProtocolException.INVALID_PARAMS,
                    "the payload of " + what + " is too long: " + payload.length + " bytes, where it takes "
                            + position);
        }
    }

    private Map<String, Object> message() {
        long address = number("address", 1);
        int flags = flags("message flags", List.of(0, FrameWriter.READ, FrameWriter.READ | FrameWriter.BLOCK));
        return flags == 0
                ? Json.object("address", address, "write", buffer("write", 2))
                : Json.object(
                        "address",
                        address,
                        "read",
                        number("read", 2),
                        "block",
                        Optional.of(true).filter(block -> flags != FrameWriter.READ));
    }

    private int flags(String name, List<Integer> allowed) {
        int flags = (int) number(name, 1);
        if (!allowed.contains(flags)) {
            throw ProtocolException.badValue(
                    name, flags, allowed.stream().map(String::valueOf).collect(Collectors.joining(", ")));
        }
        return flags;
    }

    private List<Object> buffer(String name, int lengthWidth) {
        return repeat(number(name, lengthWidth), () -> number(name, 1));
    }

    private List<Object> repeat(long count, Supplier<Object> item) {
        hasReadList = true;
        List<Object> items = new ArrayList<>();
        while (items.size() < count) {
            items.add(item.get());
        }
        return items;
    }

    private void need(String name, int count) {
        if (payload.length - position < count) {
            throw new ProtocolException(
                    ProtocolException.INVALID_PARAMS,
                    "the payload of " + what + " is too short: its " + payload.length + " bytes end within " + name,
                    name);
        }
    }
}
