package dev.blemu.protocol.codec;

import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.Shape;
import dev.blemu.protocol.Time;
import java.lang.reflect.Type;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes one payload apart. */
final class FrameReader {
    private final byte[] payload;
    private final String what;
    private int position;
    private boolean hasReadList;

    FrameReader(byte[] payload, String what) {
        this.payload = payload;
        this.what = what;
    }

    /** Reads a record, part by part. {@code pec} is the flag from the frame's header. */
    Object record(RecordType type, boolean pec) {
        List<RecordType.Part> parts = type.parts();
        @Nullable Object[] values = new Object[parts.size()];
        for (int index = 0; index < values.length; index++) {
            RecordType.Part part = parts.get(index);
            Shape shape = part.shape();
            Object value = shape == null ? null : read(part, shape, pec);
            // A frame cannot leave a part out, so it has an empty text, or a time of 0.
            values[index] = part.isOptional() && ("".equals(value) || new Time.Exact(0).equals(value)) ? null : value;
        }
        return type.create(values);
    }

    private Object read(RecordType.Part part, Shape shape, boolean pec) {
        String name = part.name();
        return switch (shape) {
            case BYTE, ADDRESS, REGISTER -> boxed(number(name, 1), part.type());
            case WORD -> boxed(number(name, 2), part.type());
            case NANOS -> number(name, 8);
            case TIME -> new Time.Exact(number(name, 8));
            case TEXT -> text(name);
            case VALUE -> Scalar.of(text(name));
            case STATUS -> Frames.status(number(name, 1));
            case FLAG, BOOLEAN -> flags(name, List.of(0, 1)) == 1;
            case PEC -> pec;
            case BLOCK -> repeat(number(name, 1), () -> boxed(number(name, 1), RecordType.argument(part.type(), 0)));
            case BUFFERS -> repeat(number(name, 1), () -> repeat(number(name, 2), () -> (int) number(name, 1)));
            case NAMES -> repeat(number(name, 2), () -> text(name));
            case MESSAGES -> repeat(number(name, 1), this::message);
            case VALUES -> values();
            case BUFFER, SETTINGS, BOARD -> throw new IllegalArgumentException(part + " has no binary form");
        };
    }

    /** A request holds its numbers as scalars, and a result as ints. */
    private static Object boxed(long number, Type type) {
        return type == Scalar.class ? Scalar.of(number) : Integer.valueOf((int) number);
    }

    private Map<String, Scalar> values() {
        Map<String, Scalar> values = new LinkedHashMap<>();
        for (long left = number("count", 2); left > 0; left--) {
            String name = text("name");
            boolean isNumber = number(name, 1) == FrameWriter.NUMBER_TAG;
            values.put(name, isNumber ? new Scalar(Double.longBitsToDouble(number(name, 8))) : Scalar.of(text(name)));
        }
        return values;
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

    private BusRequest.Message message() {
        int address = (int) number("address", 1);
        int flags = flags("message flags", List.of(0, FrameWriter.READ, FrameWriter.READ | FrameWriter.BLOCK));
        return flags == 0
                ? BusRequest.Message.writing(
                        address,
                        repeat(number("write", 2), () -> number("write", 1)).stream()
                                .mapToInt(Long::intValue))
                : BusRequest.Message.reading(address, (int) number("read", 2), flags != FrameWriter.READ);
    }

    private int flags(String name, List<Integer> allowed) {
        int flags = (int) number(name, 1);
        if (!allowed.contains(flags)) {
            throw Json.badValue(
                    name, flags, allowed.stream().map(String::valueOf).collect(Collectors.joining(", ")));
        }
        return flags;
    }

    private <T> List<T> repeat(long count, Supplier<T> item) {
        hasReadList = true;
        List<T> items = new ArrayList<>();
        while (items.size() < count) {
            items.add(item.get());
        }
        return items;
    }

    private void need(String name, int count) {
        if (payload.length - position < count) {
            String message =
                    "the payload of " + what + " is too short: its " + payload.length + " bytes end within " + name;
            throw new ProtocolException(ProtocolException.INVALID_PARAMS, message, name, message);
        }
    }
}
