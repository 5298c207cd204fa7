package dev.blemu.protocol;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A named part of a request or of a binary reply. */
public record Param(String name, Shape shape, boolean isRequired) {
    /** What a part may be in JSON. Where a number is allowed, so is its text; the server reads the text and the range. */
    public enum Shape {
        BYTE("a number from 0 to 255"),
        WORD("a number from 0 to 65535"),
        ADDRESS("a 7-bit address, 0 to 127"),
        REGISTER("a number from 0 to 255, or a register's name"),
        /** Seconds or text in JSON, and nanoseconds in a frame. */
        TIME("a number of seconds, or a time like \"10ms\""),
        NANOS("a whole number of nanoseconds"),
        VALUE("a number or a string"),
        TEXT("a string"),
        FLAG("true or false"),
        /** A flag that a frame carries in its header. */
        PEC("true or false"),
        BLOCK("a list of up to " + Protocol.MAX_BLOCK_BYTES + " bytes"),
        BUFFER("a list of up to " + Protocol.MAX_TRANSFER_BYTES + " bytes"),
        BUFFERS("a list of lists of bytes"),
        NAMES("a list of up to " + Protocol.MAX_NAMES + " strings"),
        MESSAGES("a list of 1 to " + Protocol.MAX_TRANSFER_MESSAGES
                + " messages, each {address, write: [bytes]} or {address, read: count}"),
        SETTINGS("an object whose values are strings"),
        BOARD("a built-in board's name, or a board as an object");

        private final String allowed;

        Shape(String allowed) {
            this.allowed = allowed;
        }

        public String allowed() {
            return allowed;
        }

        boolean accepts(Object value) {
            return switch (this) {
                case BYTE, WORD, ADDRESS, REGISTER, TIME, NANOS, VALUE -> isScalar(value);
                case TEXT -> value instanceof String;
                case FLAG, PEC -> value instanceof Boolean;
                case BLOCK -> isList(value, Protocol.MAX_BLOCK_BYTES, Shape::isScalar);
                case BUFFER -> isList(value, Protocol.MAX_TRANSFER_BYTES, Shape::isScalar);
                case BUFFERS -> isList(value, Protocol.MAX_TRANSFER_MESSAGES, List.class::isInstance);
                case NAMES -> isList(value, Protocol.MAX_NAMES, String.class::isInstance);
                case MESSAGES ->
                    isList(value, Protocol.MAX_TRANSFER_MESSAGES, Map.class::isInstance) && !value.equals(List.of());
                case SETTINGS ->
                    value instanceof Map<?, ?> map && map.values().stream().allMatch(String.class::isInstance);
                case BOARD -> value instanceof String || value instanceof Map<?, ?>;
            };
        }

        private static boolean isScalar(Object value) {
            return value instanceof Number || value instanceof String;
        }

        private static boolean isList(Object value, int max, Predicate<Object> item) {
            return value instanceof List<?> list
                    && list.size() <= max
                    && list.stream().allMatch(item);
        }
    }

    static Param required(String name, Shape shape) {
        return new Param(name, shape, true);
    }

    static Param optional(String name, Shape shape) {
        return new Param(name, shape, false);
    }
}
