package dev.blemu.protocol.codec;

import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.Shape;
import dev.blemu.protocol.Time;
import dev.blemu.protocol.TransferStatus;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Builds one frame. Numbers are little-endian. */
final class FrameWriter {
    static final int READ = 0x01;
    static final int BLOCK = 0x02;
    static final int NUMBER_TAG = 0;
    static final int WORD_TAG = 1;

    private byte[] bytes = new byte[32];
    private int size = FrameHeader.SIZE;

    byte[] frame(int id, int operation, int flags) {
        int end = size;
        size = 0;
        number(FrameHeader.MAGIC, 1);
        number(Protocol.VERSION, 1);
        number(end - FrameHeader.SIZE, 4);
        number(id, 4);
        number(operation, 1);
        number(flags, 1);
        return Arrays.copyOf(bytes, end);
    }

    /** Writes a record, part by part, and gives the flags that it needs in the frame's header. */
    int record(Object record) {
        RecordType type = RecordType.of(record.getClass());
        int flags = 0;
        for (int index = 0; index < type.parts().size(); index++) {
            RecordType.Part part = type.parts().get(index);
            Shape shape = part.shape();
            if (shape != null) {
                // A frame cannot leave a part out, so it has an empty text, or a time of 0.
                Object value = Objects.requireNonNullElse(
                        type.get(record, index), shape == Shape.TIME ? new Time.Exact(0) : "");
                write(part.name(), shape, value);
                flags |= shape == Shape.PEC && value.equals(true) ? FrameHeader.PEC : 0;
            }
        }
        return flags;
    }

    private void write(String name, Shape shape, Object value) {
        switch (shape) {
            case BYTE, ADDRESS, REGISTER -> unsigned(name, value, 1);
            case WORD -> unsigned(name, value, 2);
            case NANOS -> number((Long) value, 8);
            case TIME -> number(nanos(name, (Time) value), 8);
            case TEXT -> text((String) value);
            case VALUE -> text(((Scalar) value).text());
            case STATUS -> number(((TransferStatus) value).code(), 1);
            case FLAG, BOOLEAN -> number(value.equals(true) ? 1 : 0, 1);
            case PEC -> {}
            case BLOCK -> buffer(name, (List<?>) value, 1);
            case BUFFERS -> each(name, (List<?>) value, 1, buffer -> buffer(name, (List<?>) buffer, 2));
            case NAMES -> each(name, (List<?>) value, 2, item -> text((String) item));
            case MESSAGES -> each(name, (List<?>) value, 1, item -> message((BusRequest.Message) item));
            case VALUES -> values((Map<?, ?>) value);
            case BUFFER, SETTINGS, BOARD -> throw new IllegalArgumentException(name + " has no binary form");
        }
    }

    private void each(String name, List<?> items, int countWidth, Consumer<Object> writer) {
        unsigned(name, items.size(), countWidth);
        items.forEach(writer);
    }

    private void values(Map<?, ?> values) {
        number(values.size(), 2);
        values.forEach((name, each) -> {
            Scalar value = (Scalar) each;
            text((String) name);
            number(value.isNumber() ? NUMBER_TAG : WORD_TAG, 1);
            if (value.isNumber()) {
                number(Double.doubleToLongBits(value.number()), 8);
            } else {
                text(value.text());
            }
        });
    }

    void text(String text) {
        byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
        unsigned("text length", utf8.length, 2);
        for (byte each : utf8) {
            number(each, 1);
        }
    }

    void number(long value, int width) {
        if (size + width > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * bytes.length);
        }
        for (int i = 0; i < width; i++) {
            bytes[size++] = (byte) (value >> (8 * i));
        }
    }

    private void message(BusRequest.Message message) {
        unsigned("address", message.address(), 1);
        number((message.read().isPresent() ? READ : 0) | (message.block() ? BLOCK : 0), 1);
        message.read()
                .ifPresentOrElse(
                        count -> unsigned("read", count, 2),
                        () -> buffer("write", message.write().orElseThrow(), 2));
    }

    private void buffer(String name, List<?> buffer, int lengthWidth) {
        unsigned(name + " length", buffer.size(), lengthWidth);
        buffer.forEach(each -> unsigned(name, each, 1));
    }

    private void unsigned(String name, Object given, int width) {
        Object value = given instanceof Scalar scalar ? scalar.value() : given;
        long max = (1L << (8 * width)) - 1;
        if (!(value instanceof Number number) || number.longValue() < 0 || number.longValue() > max) {
            throw Json.badValue(name, value, "0 to " + max);
        }
        number(number.longValue(), width);
    }

    private static long nanos(String name, Time time) {
        if (time instanceof Time.Exact exact) {
            return exact.nanos();
        }
        throw Json.badValue(name, Binder.toJson(time), "whole nanoseconds, like \"390000ns\"");
    }
}
