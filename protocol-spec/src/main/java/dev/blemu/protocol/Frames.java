package dev.blemu.protocol;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** The binary encoding. A frame carries the same {@link Request} or {@link Reply} as the JSON line for it would. */
public final class Frames {
    private Frames() {}

    /** Encodes a request whose method {@linkplain Method#hasFrame has a frame}, and whose numbers are numbers. */
    public static byte[] request(int id, Request request) {
        FrameWriter out = new FrameWriter();
        request.method().params().forEach(param -> out.write(param, request.params()));
        return out.frame(id, request.method().operation(), request.params().flag("pec") ? FrameHeader.PEC : 0);
    }

    public static Request readRequest(FrameHeader header, byte[] payload) {
        Method method = method(header);
        int allowed = method.takesPec() ? FrameHeader.PEC : 0;
        if ((header.flags() & ~allowed) != 0) {
            throw new ProtocolException(
                    ProtocolException.INVALID_REQUEST,
                    "flags: " + hex(header.flags()) + " is not allowed for " + method.wireName() + "; allowed: 0x00"
                            + (allowed == 0 ? "" : ", 0x01"));
        }
        FrameReader in = new FrameReader(payload, method);
        Map<String, Object> params = new Members();
        for (int index = 0; index < method.params().size(); index++) {
            in.read(method.params().get(index), params);
        }
        in.end();
        if (header.flags() == FrameHeader.PEC) {
            params.put("pec", true);
        }
        // The layout has settled every name and shape, so only a list can still be wrong: by its length.
        return in.hasReadList() ? Request.checked(method, params) : new Request(method, new Fields(params));
    }

    /** Encodes the reply to the request that had this header. */
    public static byte[] reply(FrameHeader request, Reply reply) {
        FrameWriter out = new FrameWriter();
        if (reply instanceof Reply.Failure failure) {
            out.number(failure.cause().code(), 4);
            out.text(failure.cause().getMessage());
            return out.frame(request.id(), request.operation(), FrameHeader.REPLY | FrameHeader.ERROR);
        }
        Method method = method(request);
        Fields result = reply.orThrow();
        int status = method.isTransfer() ? Protocol.STATUSES.indexOf(result.text("status")) : 0;
        if (method.isTransfer()) {
            out.number(status, 1);
        }
        if (status != 0) {
            out.number(result.whole("message"), 1);
            out.number(result.whole("byte"), 2);
        } else if (method == Method.SIGNAL_GET) {
            out.signals(result);
        } else {
            for (int index = 0; index < method.results().size(); index++) {
                out.write(method.results().get(index), result);
            }
        }
        return out.frame(request.id(), request.operation(), FrameHeader.REPLY);
    }

    public static Reply readReply(FrameHeader header, byte[] payload) {
        if ((header.flags() & FrameHeader.ERROR) != 0) {
            FrameReader in = new FrameReader(payload, "an error");
            return new Reply.Failure(new ProtocolException((int) in.number("code", 4), in.text("message")));
        }
        Method method = method(header);
        FrameReader in = new FrameReader(payload, method);
        Map<String, Object> result = new LinkedHashMap<>();
        int status = method.isTransfer() ? (int) in.number("status", 1) : 0;
        if (status >= Protocol.STATUSES.size()) {
            throw ProtocolException.badValue("status", status, "0 to " + (Protocol.STATUSES.size() - 1));
        }
        if (method.isTransfer()) {
            result.put("status", Protocol.STATUSES.get(status));
        }
        if (status != 0) {
            result.put("message", in.number("message", 1));
            result.put("byte", in.number("byte", 2));
        } else if (method == Method.SIGNAL_GET) {
            in.signals(result);
        } else {
            method.results().forEach(part -> in.read(part, result));
        }
        return new Reply.Result(new Fields(result));
    }

    private static Method method(FrameHeader header) {
        return Method.withOperation(header.operation())
                .orElseThrow(() -> new ProtocolException(
                        ProtocolException.UNKNOWN_METHOD,
                        "unknown operation " + hex(header.operation()) + "; allowed: "
                                + Arrays.stream(Method.values())
                                        .filter(Method::hasFrame)
                                        .map(known -> hex(known.operation()))
                                        .collect(Collectors.joining(", "))));
    }

    private static String hex(int value) {
        return "0x" + HexFormat.of().withUpperCase().toHexDigits((byte) value);
    }
}
