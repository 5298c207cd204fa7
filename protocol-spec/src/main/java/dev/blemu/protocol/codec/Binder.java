package dev.blemu.protocol.codec;

import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.Time;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns records into the plain objects of {@link Json}, and back. A component is a member with the same name, an enum
 * constant is its word, and an empty {@code Optional} is left out. Members that a record does not know are ignored.
 *
 * <p>Jackson's data binding could do this, but loading it adds more than a whole JVM start to each command.
 */
public final class Binder {
    private static final Pattern EXACT_TIME = Pattern.compile("(0|[1-9]\\d{0,17})ns");

    private Binder() {}

    public static Map<String, Object> toObject(Object record) {
        Map<String, Object> members = new LinkedHashMap<>();
        addMembers(record, members);
        return members;
    }

    public static Object toJson(Object value) {
        if (value instanceof Scalar scalar) {
            return scalar.value();
        }
        if (value instanceof Time time) {
            return time instanceof Time.Exact exact
                    ? exact.text()
                    : ((Time.Typed) time).value().value();
        }
        if (value instanceof BoardSource board) {
            return board instanceof BoardSource.BuiltIn builtIn
                    ? builtIn.name()
                    : ((BoardSource.Document) board).content();
        }
        if (value instanceof Record || value instanceof Map<?, ?>) {
            return toObject(value);
        }
        if (value instanceof List<?> items) {
            List<Object> array = new ArrayList<>(items.size());
            for (Object item : items) {
                array.add(toJson(item));
            }
            return array;
        }
        return value instanceof Enum<?> constant && value != Json.Null.VALUE ? word(constant) : value;
    }

    /** Reads a record. A member that is missing, or of another type, is a {@link ProtocolException}. */
    public static <T> T fromJson(Object json, Class<T> type) {
        return type.cast(read("message", json, type));
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static void addMembers(Object value, Map<String, Object> members) {
        if (value instanceof Map<?, ?> map) {
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                members.put(entry.getKey().toString(), toJson(entry.getValue()));
            }
            return;
        }
        if (value instanceof BusResult result) {
            members.put("status", word(result.status()));
        } else if (value instanceof Event event) {
            members.put("type", word(event.type()));
        }
        RecordType type = RecordType.of(value.getClass());
        for (int index = 0; index < type.parts().size(); index++) {
            RecordType.Part part = type.parts().get(index);
            Object component = type.get(value, index);
            if (component != null && part.isInline()) {
                addMembers(component, members);
            } else if (component != null && !(part.isFlag() && component.equals(false))) {
                members.put(part.name(), toJson(component));
            }
        }
        if (value instanceof Event event && event.type() == Event.Type.TIME) {
            members.put("change", event instanceof Event.Skipped ? "skipped" : "restored");
        }
    }

    private static Object read(String name, Object json, Type type) {
        if (type instanceof ParameterizedType generic) {
            return generic.getRawType() == List.class
                    ? readList(name, as(name, json, List.class, "a list"), RecordType.argument(type, 0))
                    : readMap(as(name, json, Map.class, "an object"), RecordType.argument(type, 1));
        }
        if (type == Scalar.class) {
            return new Scalar(json instanceof Number ? json : as(name, json, String.class, "a number or text"));
        }
        if (type == Time.class) {
            return json instanceof String text && EXACT_TIME.matcher(text).matches()
                    ? new Time.Exact(Long.parseLong(text, 0, text.length() - 2, 10))
                    : new Time.Typed((Scalar) read(name, json, Scalar.class));
        }
        if (type == BoardSource.class) {
            return json instanceof String builtIn
                    ? new BoardSource.BuiltIn(builtIn)
                    : new BoardSource.Document(Json.members(as(name, json, Map.class, "an object")));
        }
        Class<?> target = (Class<?>) type;
        if (target.isRecord() || target == Event.class) {
            Map<?, ?> members = as(name, json, Map.class, "an object");
            return readRecord(members, target == Event.class ? eventClass(members) : target);
        }
        return target.isEnum() ? readConstant(name, json, target) : readPlain(name, json, target);
    }

    private static Object readPlain(String name, Object json, Class<?> type) {
        if (type == int.class || type == Integer.class) {
            return as(name, json, Long.class, "a whole number").intValue();
        }
        if (type == long.class || type == Long.class) {
            return as(name, json, Long.class, "a whole number");
        }
        if (type == double.class) {
            return as(name, json, Number.class, "a number").doubleValue();
        }
        if (type == Float.class) {
            return as(name, json, Number.class, "a number").floatValue();
        }
        return type == boolean.class ? as(name, json, Boolean.class, "true or false") : as(name, json, type, "text");
    }

    private static Object readConstant(String name, Object json, Class<?> type) {
        for (Object constant : type.getEnumConstants()) {
            if (word((Enum<?>) constant).equals(json)) {
                return constant;
            }
        }
        throw wrong(name, "is not known: " + Json.excerpt(json));
    }

    private static List<Object> readList(String name, List<?> array, Type itemType) {
        List<Object> items = new ArrayList<>(array.size());
        for (Object item : array) {
            items.add(read(name, item, itemType));
        }
        return Collections.unmodifiableList(items);
    }

    private static Map<String, Object> readMap(Map<?, ?> object, Type valueType) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (Map.Entry<?, ?> member : object.entrySet()) {
            String key = member.getKey().toString();
            map.put(key, read(key, member.getValue(), valueType));
        }
        return Collections.unmodifiableMap(map);
    }

    private static Object readRecord(Map<?, ?> members, Class<?> target) {
        RecordType type = RecordType.of(target);
        @Nullable Object[] values = new Object[type.parts().size()];
        for (int index = 0; index < values.length; index++) {
            RecordType.Part part = type.parts().get(index);
            Object member = part.isInline() ? leftOver(members, type) : members.get(part.name());
            if (member == null && part.isRequired()) {
                throw wrong(part.name(), "is missing");
            }
            values[index] =
                    member != null ? read(part.name(), member, part.type()) : part.isFlag() ? Boolean.FALSE : null;
        }
        return type.create(values);
    }

    private static Map<?, ?> leftOver(Map<?, ?> members, RecordType type) {
        Map<?, ?> rest = new LinkedHashMap<>(members);
        for (RecordType.Part part : type.parts()) {
            if (!part.isInline()) {
                rest.remove(part.name());
            }
        }
        return rest;
    }

    private static Class<? extends Event> eventClass(Map<?, ?> members) {
        return switch ((Event.Type) readConstant("type", String.valueOf(members.get("type")), Event.Type.class)) {
            case TRANSFER -> Event.Transfer.class;
            case STATE -> Event.State.class;
            case FAULT -> Event.Fault.class;
            case PIN -> Event.Pin.class;
            case WARNING -> Event.Warning.class;
            case TIME -> "skipped".equals(members.get("change")) ? Event.Skipped.class : Event.Restored.class;
            case DELETED -> Event.Deleted.class;
            case MISSED -> Event.Missed.class;
            case MONITOR -> Event.Tripped.class;
        };
    }

    private static <T> T as(String name, Object json, Class<T> type, String what) {
        if (!type.isInstance(json)) {
            throw wrong(name, "must be " + what);
        }
        return type.cast(json);
    }

    private static ProtocolException wrong(String name, String why) {
        return new ProtocolException(ProtocolException.INVALID_PARAMS, "'" + name + "' " + why);
    }
}
