package dev.blemu.protocol.codec;

import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Notification;
import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Reply;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.TransferStatus;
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
    public record Call(Optional<Object> id, Supplier<Request<?>> request) {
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

    public static Map<String, Object> request(long id, Request<?> request) {
        return request(id, Method.of(request).wireName(), Binder.toObject(request));
    }

    /** A request whose parameters only the server will check. */
    public static Map<String, Object> request(long id, String method, Map<String, Object> params) {
        return Json.object("jsonrpc", VERSION, "id", id, "method", method, "params", params);
    }

    public static Map<String, Object> reply(Object id, Reply reply) {
        if (reply instanceof ProtocolException error) {
            Optional<Object> data = error.field().map(field -> Json.object("field", field));
            return Json.object(
                    "jsonrpc",
                    VERSION,
                    "id",
                    id,
                    "error",
                    Json.object("code", error.code(), "message", error.getMessage(), "data", data));
        }
        return Json.object("jsonrpc", VERSION, "id", id, "result", Binder.toObject(reply));
    }

    public static Map<String, Object> event(Notification notification) {
        return Json.object("jsonrpc", VERSION, "method", EVENT, "params", Binder.toObject(notification));
    }

    /** A line from a server: an event if it has {@code params}, and else a reply, with its result or its error. */
    public record ServerLine(
            Optional<Object> id,
            Optional<Map<String, Object>> params,
            Optional<Map<String, Object>> result,
            Optional<ErrorObject> error) {
        public static ServerLine read(byte[] line) {
            return Binder.fromJson(Json.parse(line), ServerLine.class);
        }

        /** Whether it answers the request with this id. A server cannot tell the id of a line that it could not read. */
        public boolean answers(long requestId) {
            return id.filter(given -> given == Json.Null.VALUE || given.equals(requestId))
                    .isPresent();
        }

        /** The reply to a request of this method. */
        public Reply reply(Method method) {
            if (error.isPresent()) {
                ErrorObject refusal = error.get();
                return method.error(
                        refusal.code,
                        refusal.message,
                        refusal.data.flatMap(ErrorData::field).orElse(null));
            }
            Map<String, Object> members = result.orElseThrow(() -> invalid("the reply has no result"));
            boolean failed =
                    method.isTransfer() && !Binder.word(TransferStatus.OK).equals(members.get("status"));
            return failed
                    ? Binder.fromJson(members, BusResult.Failed.class)
                    : Binder.fromJson(members, method.resultType());
        }
    }

    public record ErrorObject(int code, String message, Optional<ErrorData> data) {}

    public record ErrorData(Optional<String> field) {}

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
        return new Call(id, () -> Method.named(name).request(params(call.get("params"))));
    }

    private static Map<?, ?> params(@Nullable Object params) {
        if (params == null || params == Json.Null.VALUE || params.equals(List.of())) {
            return Map.of();
        }
        if (params instanceof Map<?, ?> named) {
            return named;
        }
        throw Json.badValue("params", params, "an object of named parameters");
    }

    private static String given(@Nullable Object value) {
        return value == null ? "is missing" : Json.excerpt(value) + " is not allowed";
    }

    private static ProtocolException invalid(String message) {
        return new ProtocolException(ProtocolException.INVALID_REQUEST, message);
    }
}
