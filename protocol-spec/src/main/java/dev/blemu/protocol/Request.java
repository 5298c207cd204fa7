package dev.blemu.protocol;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A method and its parameters. */
public record Request(Method method, Fields params) {
    private static final List<Param> MESSAGE = List.of(
            Param.required("address", Param.Shape.ADDRESS),
            Param.optional("write", Param.Shape.BUFFER),
            Param.optional("read", Param.Shape.WORD),
            Param.optional("block", Param.Shape.FLAG));

    public static Request of(Method method, Object... namesAndValues) {
        return new Request(method, Fields.of(namesAndValues));
    }

    /**
     * A request whose parameters have the right names and shapes. Names may come in any letter case, and a null stands
     * for a parameter left out.
     */
    public static Request checked(Method method, Map<?, ?> params) {
        Map<String, Object> members = check("", params, method.params(), method == Method.FAULT_INJECT);
        if (members.get("messages") instanceof List<?> messages) {
            members.put(
                    "messages",
                    IntStream.range(0, messages.size())
                            .mapToObj(index -> message("messages[" + index + "]", (Map<?, ?>) messages.get(index)))
                            .toList());
        }
        return new Request(method, new Fields(members));
    }

    private static Map<String, Object> message(String place, Map<?, ?> given) {
        Map<String, Object> message = check(place + ".", given, MESSAGE, false);
        if (message.containsKey("write") == message.containsKey("read")
                || (message.containsKey("write") && message.containsKey("block"))) {
            throw ProtocolException.badValue(place, given, "{address, write: [bytes]} or {address, read: count}");
        }
        return message;
    }

    private static Map<String, Object> check(
            String prefix, Map<?, ?> given, List<Param> declared, boolean takesOthers) {
        Map<String, Object> members = new LinkedHashMap<>();
        for (Map.Entry<?, ?> member : given.entrySet()) {
            String name = member.getKey().toString().toLowerCase(Locale.ROOT);
            Param param = find(declared, name);
            if (param == null && !takesOthers) {
                String known = declared.isEmpty()
                        ? "none"
                        : declared.stream().map(Param::name).collect(Collectors.joining(", "));
                throw new ProtocolException(
                        ProtocolException.INVALID_PARAMS,
                        "unknown parameter " + Json.excerpt(prefix + member.getKey()) + "; allowed: " + known,
                        prefix + name);
            }
            Param.Shape shape = param == null ? Param.Shape.VALUE : param.shape();
            if (member.getValue() == Json.Null.VALUE) {
                continue;
            }
            if (!shape.accepts(member.getValue())) {
                throw ProtocolException.badValue(prefix + name, member.getValue(), shape.allowed());
            }
            if (members.put(name, member.getValue()) != null) {
                throw new ProtocolException(
                        ProtocolException.INVALID_PARAMS, prefix + name + ": is given twice", prefix + name);
            }
        }
        for (Param param : declared) {
            if (param.isRequired() && !members.containsKey(param.name())) {
                String field = prefix + param.name();
                throw new ProtocolException(
                        ProtocolException.INVALID_PARAMS,
                        field + ": is missing; allowed: " + param.shape().allowed(),
                        field);
            }
        }
        return members;
    }

    private static @Nullable Param find(List<Param> declared, String name) {
        for (Param param : declared) {
            if (param.name().equals(name)) {
                return param;
            }
        }
        return null;
    }
}
