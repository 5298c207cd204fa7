package dev.blemu.protocol.contract;

import dev.blemu.protocol.Reply;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.protocol.codec.FrameHeader;
import dev.blemu.protocol.codec.Frames;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.codec.Method;
import java.util.Arrays;

/** Lets a test write and read messages by the names that the wire has. */
public final class Messages {
    private Messages() {}

    public static Request<?> request(String method, Object... params) {
        return Method.named(method).request(json(Json.object(params)).members());
    }

    public static SessionRequest.CreateBench bench(Object... params) {
        return (SessionRequest.CreateBench) request("bench.create", params);
    }

    /** A request's line. Nothing checks it, so it may be wrong. */
    public static byte[] line(long id, String method, Object... params) {
        return JsonRpc.line(JsonRpc.request(id, method, Json.object(params)));
    }

    /** The result in a reply of either encoding. An error is thrown. */
    public static Fields result(byte[] reply) {
        if ((reply[0] & 0xFF) == FrameHeader.MAGIC) {
            return fields(frameReply(reply));
        }
        JsonRpc.ServerLine line = JsonRpc.ServerLine.read(reply);
        return line.result().map(Fields::new).orElseGet(() -> fields(line.reply(Method.named("hello"))));
    }

    public static Reply frameReply(byte[] frame) {
        FrameHeader header = FrameHeader.read(frame);
        // The error for an unknown operation is read like any other.
        Method method = Method.all().stream()
                .filter(each -> each.operation() == header.operation())
                .findFirst()
                .orElse(Method.named("hello"));
        return Frames.readReply(method, header, Arrays.copyOfRange(frame, FrameHeader.SIZE, frame.length));
    }

    /** A result's members. An error is thrown. */
    public static Fields fields(Reply reply) {
        return json(Binder.toObject(reply.orThrow()));
    }

    /** The round trip gives every number the type that the parser gives it. */
    private static Fields json(Object object) {
        return Fields.from(Json.parse(Json.write(object)));
    }
}
