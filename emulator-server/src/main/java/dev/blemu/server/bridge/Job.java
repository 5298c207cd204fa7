package dev.blemu.server.bridge;

import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Reply;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.codec.FrameHeader;
import dev.blemu.protocol.codec.Frames;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.JsonRpc;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * One request on a connection, and how to send its reply.
 *
 * @param request gives the request, or throws what is wrong with it
 * @param encoder the bytes to send for a reply, which may be none
 */
record Job(Supplier<Request<?>> request, Function<Reply, byte[]> encoder, Then then, Answer answer) {
    /** The form of the reply. */
    enum Answer {
        FRAME,
        LINE,
        NONE
    }

    /** What holds after the reply. */
    enum Then {
        CARRY_ON,
        /** A batch's line of replies is not finished, so no event may be sent. */
        MID_LINE,
        CLOSE
    }

    static Job frame(FrameHeader header, byte[] payload) {
        return new Job(
                () -> Frames.readRequest(header, payload),
                reply -> Frames.reply(header, reply),
                Then.CARRY_ON,
                Answer.FRAME);
    }

    static Job badFrame(FrameHeader header, ProtocolException cause) {
        return new Job(
                JsonRpc.Call.broken(cause).request(), reply -> Frames.reply(header, reply), Then.CLOSE, Answer.FRAME);
    }

    static Job badInput(int code, String message, Then then) {
        JsonRpc.Call call = JsonRpc.Call.broken(new ProtocolException(code, message));
        return json(call, "", "\n", then);
    }

    /** The jobs for a line. A batch's replies go out one by one, between the brackets of one array. */
    static List<Job> line(byte[] bytes) {
        JsonRpc.Line line = JsonRpc.readLine(bytes);
        if (!line.isBatch()) {
            return List.of(json(line.calls().get(0), "", "\n", Then.CARRY_ON));
        }
        long replies =
                line.calls().stream().filter(call -> call.id().isPresent()).count();
        List<Job> jobs = new ArrayList<>();
        int sent = 0;
        for (JsonRpc.Call call : line.calls()) {
            sent += call.id().isPresent() ? 1 : 0;
            jobs.add(json(
                    call,
                    sent == 1 ? "[" : ",",
                    sent == replies ? "]\n" : "",
                    sent > 0 && sent < replies ? Then.MID_LINE : Then.CARRY_ON));
        }
        return jobs;
    }

    private static Job json(JsonRpc.Call call, String before, String after, Then then) {
        Function<Reply, byte[]> encoder = reply -> call.id()
                .map(id -> before + Json.write(JsonRpc.reply(id, reply)) + after)
                .orElse("")
                .getBytes(StandardCharsets.UTF_8);
        return new Job(call.request(), encoder, then, call.id().isPresent() ? Answer.LINE : Answer.NONE);
    }
}
