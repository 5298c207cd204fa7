package dev.blemu.protocol.contract;

import dev.blemu.protocol.codec.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A JSON object as a test looks into it, by the keys that the wire has. */
public record Fields(Map<String, Object> members) {
    public static Fields of(Object... keysAndValues) {
        return new Fields(Json.object(keysAndValues));
    }

    @SuppressWarnings("unchecked") // JSON objects have string keys.
    public static Fields from(Object object) {
        return new Fields((Map<String, Object>) object);
    }

    public boolean has(String name) {
        return members.containsKey(name);
    }

    public Object get(String name) {
        Object value = members.get(name);
        if (value == null) {
            throw new AssertionError(name + " is missing from " + members);
        }
        return value;
    }

    /** A string, or a number as text. */
    public String text(String name) {
        return get(name).toString();
    }

    public Optional<String> optionalText(String name) {
        return Optional.ofNullable(members.get(name)).map(Object::toString);
    }

    public long whole(String name) {
        return ((Number) get(name)).longValue();
    }

    public int integer(String name) {
        return ((Number) get(name)).intValue();
    }

    public double real(String name) {
        return ((Number) get(name)).doubleValue();
    }

    /** False if absent. */
    public boolean flag(String name) {
        return members.get(name) instanceof Boolean flag && flag;
    }

    /** Empty if absent. */
    public List<?> list(String name) {
        return (List<?>) members.getOrDefault(name, List.of());
    }

    public List<String> texts(String name) {
        return list(name).stream().map(Object::toString).toList();
    }

    public List<Fields> objects(String name) {
        return list(name).stream().map(Fields::from).toList();
    }

    /** Empty if absent. */
    public Fields object(String name) {
        return from(members.getOrDefault(name, Map.of()));
    }
}
