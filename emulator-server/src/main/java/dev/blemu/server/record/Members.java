package dev.blemu.server.record;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Fields;
import java.util.Map;

/** The members of one line of a recording, which anyone may have edited. */
record Members(Map<String, Object> all) {
    long whole(String name) {
        return as(name, Long.class, "a whole number");
    }

    String text(String name) {
        return as(name, String.class, "text");
    }

    Map<String, Object> object(String name) {
        return Fields.from(as(name, Map.class, "an object")).members();
    }

    private <T> T as(String name, Class<T> type, String what) {
        Object value = all.get(name);
        if (!type.isInstance(value)) {
            throw new InputException(Names.quote(name) + (value == null ? " is missing" : " must be " + what));
        }
        return type.cast(value);
    }
}
