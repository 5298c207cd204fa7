package dev.blemu.protocol;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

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

    void write(Param param, Fields fields) {
        String name = param.name();
        switch (param.shape()) {
            case BYTE, ADDRESS, REGISTER -> unsigned(name, fields.get(name), 1);
            case WORD -> unsigned(name, fields.get(name), 2);
            case NANOS -> number(fields.whole(name), 8);
            case TIME -> number(nanos(name, fields.text(name)), 8);
            case TEXT, VALUE -> text(fields.optionalText(name).orElse(""));
            case FLAG -> number(fields.flag(name) ? 1 : 0, 1);
            case PEC -> {}
            case BLOCK -> buffer(name, fields.list(name), 1);
            case BUFFERS -> {
                unsigned(name, fields.list(name).size(), 1);
                fields.list(name).forEach(buffer -> buffer(name, (List<?>) buffer, 2));
            }
            case NAMES -> {
                unsigned(name, fields.list(name).size(), 2);
                fields.texts(name).forEach(this::text);
            }
            case MESSAGES -> {
                unsigned(name, fields.list(name).size(), 1);
                fields.objects(name).forEach(this::message);
            }
            case BUFFER, SETTINGS, BOARD -> throw new IllegalArgumentException(param + " has no binary form");
        }
    }

    void signals(Fields values) {
        number(values.members().size(), 2);
        values.members().forEach((name, value) -> {
            text(name);
            number(value instanceof Number ? NUMBER_TAG : WORD_TAG, 1);
            if (value instanceof Number real) {
                number(Double.doubleToLongBits(real.doubleValue()), 8);
            } else {
                text(value.toString());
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

    private void message(Fields message) {
        unsigned("address", message.get("address"), 1);
        number((message.has("read") ? READ : 0) | (message.flag("block") ? BLOCK : 0), 1);
        if (message.has("read")) {
            unsigned("read", message.get("read"), 2);
        } else {
            buffer("write", message.list("write"), 2);
        }
    }

    private void buffer(String name, List<?> buffer, int lengthWidth) {
        unsigned(name + " length", buffer.size(), lengthWidth);
        buffer.forEach(each -> unsigned(name, each, 1));
    }

    private void unsigned(String name, Object value, int width) {
        long max = (1L << (8 * width)) - 1;
        if (!(value instanceof Number number) || number.longValue() < 0 || number.longValue() > max) {
            throw ProtocolException.badValue(name, value, "0 to " + max);
        }
        number(number.longValue(), width);
    }

    private static long nanos(String name, String time) {
        if (!time.matches("\\d{1,19}ns")) {
            throw ProtocolException.badValue(name, time, "whole nanoseconds, like \"390000ns\"");
        }
        return Long.parseUnsignedLong(time, 0, time.length() - 2, 10);
    }
}
