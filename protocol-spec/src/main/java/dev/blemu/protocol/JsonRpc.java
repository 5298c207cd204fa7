package dev.blemu.protocol;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** JSON-RPC 2.0. Each message here is a plain object for {@link Json}; on the wire it is one line. */
public final class JsonRpc {
    private static final String VERSION = "2.0";
    private static final String EVENT = "event";

    /**
     * A request as it came in.
     *
     * @param id nothing for a notification, which gets no reply
     * @param request gives the request, or throws what is wrong with it
     */
    public record Call(Optional<Object> id, Supplier<Request> request) {
        /** Something that is too broken to have an id. */
        public static Call broken(ProtocolException cause) {
            return refused(Json.Null.VALUE, cause);
        }

        private static Call refused(Object id, ProtocolException cause) {
            return new Call(Optional.of(id), () -> {
                throw cause;
            });
        }
    }

    /** What one line asks for. The replies to a batch go back as one array. */
    public record Line(List<Call> calls, boolean isBatch) {}

    private JsonRpc() {}

    public static Line readLine(byte[] bytes) {
        try {
            Object message = Json.parse(bytes);
            if (!(message instanceof List<?> batch)) {
                return new Line(List.of(readCall(message)), false);
            }
            if (batch.isEmpty() || batch.size() > Protocol.MAX_BATCH) {
                throw invalid("a batch of " + batch.size() + " requests; allowed: 1 to " + Protocol.MAX_BATCH);
            }
            return new Line(batch.stream().map(JsonRpc::readCall).toList(), true);
        } catch (ProtocolException e) {
            return new Line(List.of(Call.broken(e)), false);
        }
    }

    public static Map<String, Object> request(long id, Request request) {
        return Json.object(
                "jsonrpc",
                VERSION,
                "id",
                id,
                "method",
                request.method().wireName(),
                "params",
                request.params().members());
    }

    public static Map<String, Object> reply(Object id, Reply reply) {
        if (reply instanceof Reply.Failure failure) {
            ProtocolException cause = failure.cause();
            Optional<Object> data = cause.field().map(field -> Json.object("field", field));
            return Json.object(
                    "jsonrpc",
                    VERSION,
                    "id",
                    id,
                    "error",
                    Json.object("code", cause.code(), "message", cause.getMessage(), "data", data));
        }
        return Json.object(
                "jsonrpc", VERSION, "id", id, "result", reply.orThrow().members());
    }

    public static Map<String, Object> event(Map<String, Object> params) {
        return Json.object("jsonrpc", VERSION, "method", EVENT, "params", params);
    }

    /** The event in a server's message, if it is one. */
    public static Optional<Fields> readEvent(Fields message) {
        return message.optionalText("method").filter(EVENT::equals).map(method -> message.object("params"));
    }

    public static Reply readReply(Fields message) {
        if (!message.has("error")) {
            return new Reply.Result(Fields.from(message.get("result")));
        }
        Fields error = message.object("error");
        return new Reply.Failure(new ProtocolException(
                error.integer("code"),
                error.text("message"),
                error.object("data").optionalText("field").orElse(null)));
    }

    /** A message with its line end. */
    public static byte[] line(Object message) {
        return (Json.write(message) + "\n").getBytes(StandardCharsets.UTF_8);
    }

    private static Call readCall(Object message) {
        if (!(message instanceof Map<?, ?> call)) {
            return Call.broken(invalid(Json.excerpt(message)
                    + " is not a request; allowed: an object with jsonrpc, id, method and params"));
        }
        Optional<Object> id = Optional.ofNullable(call.get("id"));
        if (id.isPresent()
                && !(id.get() instanceof String || id.get() instanceof Number || id.get() == Json.Null.VALUE)) {
            return Call.broken(
                    invalid("id: " + Json.excerpt(id.get()) + " is not allowed; allowed: a number or a string"));
        }
        if (!VERSION.equals(call.get("jsonrpc"))) {
            return Call.refused(
                    id.orElse(Json.Null.VALUE),
                    invalid("jsonrpc: " + given(call.get("jsonrpc")) + "; allowed: \"2.0\""));
        }
        if (!(call.get("method") instanceof String name)) {
            return Call.refused(
                    id.orElse(Json.Null.VALUE),
                    invalid("method: " + given(call.get("method")) + "; allowed: a method's name"));
        }
        return new Call(id, () -> Request.checked(Method.named(name), params(call.get("params"))));
    }

    private static Map<?, ?> params(@Nullable Object params) {
        if (params == null || params == Json.Null.VALUE || params.equals(List.of())) {
            return Map.of();
        }
        if (params instanceof Map<?, ?> named) {
            return named;
        }
        throw ProtocolException.badValue("params", params, "an object of named parameters");
    }

    private static String given(@Nullable Object value) {
        return value == null ? "is missing" : Json.excerpt(value) + " is not allowed";
    }

    private static ProtocolException invalid(String message) {
        return new ProtocolException(ProtocolException.INVALID_REQUEST, message);
    }
}
