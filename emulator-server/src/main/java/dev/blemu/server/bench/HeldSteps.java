package dev.blemu.server.bench;

import dev.blemu.core.bus.Message;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.Request;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The steps of a transfer that holds the bus, as a {@link Witness} sees them. They are no requests of the wire. */
public final class HeldSteps {
    static final String SEND = "i2c.send";
    static final String STOP = "i2c.stop";

    private HeldSteps() {}

    /** The way to take the step again, if {@code method} names one. */
    public static Optional<Supplier<Map<String, Object>>> again(HostedBench hosted, String method, Fields params) {
        if (method.equals(STOP)) {
            return Optional.of(() -> {
                hosted.endTransfer();
                return Json.object();
            });
        }
        if (!method.equals(SEND)) {
            return Optional.empty();
        }
        Request request = Request.checked(Method.TRANSFER, Json.object("messages", List.of(params.get("message"))));
        Message message =
                hosted.use(bench -> new BusRequest(bench, request).messages().get(0));
        return Optional.of(() -> {
            try {
                return result(hosted.sendMessage(message, params.flag("first")));
            } catch (IllegalStateException e) {
                throw new InputException("the transfer has failed, and can only be stopped");
            }
        });
    }

    static Map<String, Object> params(Message message, boolean first) {
        return Json.object("first", first, "message", EventDocuments.message(message));
    }

    static Map<String, Object> result(Optional<HostedBench.Sent> sent) {
        return sent.map(done -> Json.object("status", Names.word(done.status()), "data", done.data()))
                .orElseGet(() -> Json.object("status", "no-transfer"));
    }
}
