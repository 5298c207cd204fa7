package dev.blemu.protocol.codec;

import static java.util.Objects.requireNonNull;

import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Shape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks the names and shapes of a request's JSON parameters. The server checks their values. */
public final class Params {
    private Params() {}

    /** Gives the parameters with their names in lower case, and without nulls, which stand for a parameter left out. */
    static Map<String, Object> check(Map<?, ?> given, RecordType type) {
        return check("", given, type.parts());
    }

    private static Map<String, Object> check(String prefix, Map<?, ?> given, List<RecordType.Part> parts) {
        Map<String, Object> members = new LinkedHashMap<>();
        for (Map.Entry<?, ?> member : given.entrySet()) {
            String name = member.getKey().toString().toLowerCase(Locale.ROOT);
            Shape shape = shapeOf(name, parts);
            if (shape == null) {
                String known = parts.isEmpty()
                        ? "none"
                        : parts.stream().map(RecordType.Part::name).collect(Collectors.joining(", "));
                String message = "unknown parameter " + Json.excerpt(prefix + member.getKey()) + "; allowed: " + known;
                throw new ProtocolException(ProtocolException.INVALID_PARAMS, message, prefix + name, message);
            }
            Object value = member.getValue();
            if (value == Json.Null.VALUE) {
                continue;
            }
            if (!fits(shape, value)) {
                throw Json.badValue(prefix + name, value, shape.allowed());
            }
            if (members.put(name, shape == Shape.MESSAGES ? messages(name, (List<?>) value) : value) != null) {
                throw ProtocolException.inField(prefix + name, "is given twice");
            }
        }
        for (RecordType.Part part : parts) {
            if (part.isRequired() && !members.containsKey(part.name())) {
                throw ProtocolException.inField(
                        prefix + part.name(),
                        "is missing; allowed: " + requireNonNull(part.shape()).allowed());
            }
        }
        return members;
    }

    /** Reads one message of a transfer. An error names it as {@code place}. */
    public static BusRequest.Message message(String place, Object given) {
        return Binder.fromJson(checkMessage(place, given), BusRequest.Message.class);
    }

    private static List<Object> messages(String name, List<?> given) {
        List<Object> messages = new ArrayList<>();
        for (Object each : given) {
            messages.add(checkMessage(name + "[" + messages.size() + "]", each));
        }
        return messages;
    }

    private static Map<String, Object> checkMessage(String place, Object given) {
        if (given instanceof Map<?, ?> members) {
            Map<String, Object> message = check(
                    place + ".",
                    members,
                    RecordType.of(BusRequest.Message.class).parts());
            if (message.containsKey("write") != message.containsKey("read")
                    && !(message.containsKey("write") && message.containsKey("block"))) {
                return message;
            }
        }
        throw Json.badValue(place, given, "{address, write: [bytes]} or {address, read: count}");
    }

    /** A request with an inline map takes any other name for a key of that map. */
    private static @Nullable Shape shapeOf(String name, List<RecordType.Part> parts) {
        Shape other = null;
        for (RecordType.Part part : parts) {
            if (part.isInline()) {
                other = Shape.VALUE;
            } else if (part.name().equals(name)) {
                return part.shape();
            }
        }
        return other;
    }

    private static boolean fits(Shape shape, Object value) {
        return switch (shape) {
            case BYTE, WORD, ADDRESS, REGISTER, TIME, NANOS, VALUE -> isScalar(value);
            case TEXT, STATUS -> value instanceof String;
            case FLAG, BOOLEAN, PEC -> value instanceof Boolean;
            case BLOCK -> isList(value, Protocol.MAX_BLOCK_BYTES, Params::isScalar);
            case BUFFER -> isList(value, Protocol.MAX_TRANSFER_BYTES, Params::isScalar);
            case BUFFERS -> isList(value, Protocol.MAX_TRANSFER_MESSAGES, List.class::isInstance);
            case NAMES -> isList(value, Protocol.MAX_NAMES, String.class::isInstance);
            case MESSAGES ->
                isList(value, Protocol.MAX_TRANSFER_MESSAGES, Map.class::isInstance) && !value.equals(List.of());
            case VALUES ->
                value instanceof Map<?, ?> map && map.values().stream().allMatch(Params::isScalar);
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
