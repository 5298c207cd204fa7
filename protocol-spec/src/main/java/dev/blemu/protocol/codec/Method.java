package dev.blemu.protocol.codec;

import static java.util.Objects.requireNonNull;

import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.Shape;
import dev.blemu.protocol.Wire;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the codecs know of one kind of {@link Request}. All of it is read from the request's record. */
public final class Method {
    private static final ClassValue<Method> BY_TYPE = new ClassValue<>() {
        @Override
        protected Method computeValue(Class<?> type) {
            return new Method(type);
        }
    };

    /** Only a server needs every method, so a client never loads this class. */
    private static final class Index {
        static final List<Method> ALL = find();
        static final Map<String, Method> BY_NAME = new HashMap<>();
        static final @Nullable Method[] BY_OPERATION = new Method[256];

        static {
            for (Method method : ALL) {
                BY_NAME.put(method.wireName.toLowerCase(Locale.ROOT), method);
                if (method.hasFrame()) {
                    BY_OPERATION[method.operation] = method;
                }
            }
        }

        private static List<Method> find() {
            List<Method> all = new ArrayList<>();
            for (Class<?> family : Request.class.getPermittedSubclasses()) {
                for (Class<?> type : family.getPermittedSubclasses()) {
                    all.add(BY_TYPE.get(type));
                }
            }
            all.sort(Comparator.comparing(Method::wireName));
            return List.copyOf(all);
        }
    }

    private final Class<?> type;
    private final String wireName;
    private final int operation;
    private final RecordType params;
    private final boolean takesPec;

    private Method(Class<?> type) {
        Wire wire = requireNonNull(type.getAnnotation(Wire.class), type.getName());
        this.type = type;
        wireName = wire.value();
        operation = wire.operation();
        params = RecordType.of(type);
        boolean pec = false;
        for (RecordType.Part part : params.parts()) {
            pec |= part.shape() == Shape.PEC;
        }
        takesPec = pec;
    }

    public static Method of(Request<?> request) {
        return BY_TYPE.get(request.getClass());
    }

    /** Every method, by name. */
    public static List<Method> all() {
        return Index.ALL;
    }

    /** The method with this name, in any letter case. */
    public static Method named(String name) {
        Method method = Index.BY_NAME.get(name.toLowerCase(Locale.ROOT));
        if (method == null) {
            String known = all().stream().map(Method::wireName).collect(Collectors.joining(", "));
            throw new ProtocolException(
                    ProtocolException.UNKNOWN_METHOD, "unknown method " + Json.excerpt(name) + "; allowed: " + known);
        }
        return method;
    }

    static @Nullable Method withOperation(int operation) {
        return Index.BY_OPERATION[operation];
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

    public RecordType params() {
        return params;
    }

    /** Whether it goes over the bus, and so has a status in its result. */
    public boolean isTransfer() {
        return BusRequest.class.isAssignableFrom(type);
    }

    /** The record of its result; for a transfer, of one that has gone through. */
    public Class<? extends Result> resultType() {
        return ((Class<?>) RecordType.argument(type.getGenericInterfaces()[0], 0)).asSubclass(Result.class);
    }

    /** Reads a request from its JSON parameters, or throws what is wrong with them. */
    public Request<?> request(Map<?, ?> json) {
        return (Request<?>) Binder.fromJson(Params.check(json, params), type);
    }

    boolean takesPec() {
        return takesPec;
    }

    /** The error that a server has sent for this method. SPEC.md has its message start with the parameter at fault. */
    ProtocolException error(int code, String message, @Nullable String field) {
        String reason = Stream.concat(
                        Stream.ofNullable(field), params.parts().stream().map(RecordType.Part::name))
                .map(name -> name + ": ")
                .filter(message::startsWith)
                .findFirst()
                .map(prefix -> message.substring(prefix.length()))
                .orElse(message);
        return new ProtocolException(code, message, field, reason);
    }

    @Override
    public String toString() {
        return wireName;
    }
}
