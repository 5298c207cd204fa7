package dev.blemu.protocol.codec;

import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Reply;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.TransferStatus;
import java.util.HexFormat;
import java.util.stream.Collectors;

/** The binary encoding. A frame carries the same {@link Request} or {@link Reply} as the JSON line for it would. */
public final class Frames {
    private Frames() {}

    /** Encodes a request whose method {@linkplain Method#hasFrame has a frame}, and whose numbers are numbers. */
    public static byte[] request(int id, Request<?> request) {
        FrameWriter out = new FrameWriter();
        int flags = out.record(request);
        return out.frame(id, Method.of(request).operation(), flags);
    }

    public static Request<?> readRequest(FrameHeader header, byte[] payload) {
        Method method = method(header);
        int allowed = method.takesPec() ? FrameHeader.PEC : 0;
        if ((header.flags() & ~allowed) != 0) {
            throw new ProtocolException(
                    ProtocolException.INVALID_REQUEST,
                    "flags: " + hex(header.flags()) + " is not allowed for " + method.wireName() + "; allowed: 0x00"
                            + (allowed == 0 ? "" : ", 0x01"));
        }
        FrameReader in = new FrameReader(payload, method.wireName());
        Request<?> request = (Request<?>) in.record(method.params(), header.flags() == FrameHeader.PEC);
        in.end();
        // The layout has settled every name and shape, so only a list can still be wrong: by its length.
        if (in.hasReadList()) {
            Params.check(Binder.toObject(request), method.params());
        }
        return request;
    }

    /** Encodes the reply to the request that had this header. */
    public static byte[] reply(FrameHeader request, Reply reply) {
        FrameWriter out = new FrameWriter();
        if (reply instanceof ProtocolException error) {
            out.number(error.code(), 4);
            out.text(error.getMessage());
            return out.frame(request.id(), request.operation(), FrameHeader.REPLY | FrameHeader.ERROR);
        }
        if (reply instanceof BusResult transfer) {
            out.number(transfer.status().code(), 1);
        }
        if (reply instanceof BusResult.Failed failed) {
            out.number(failed.message(), 1);
            out.number(failed.position(), 2);
        } else {
            out.record(reply);
        }
        return out.frame(request.id(), request.operation(), FrameHeader.REPLY);
    }

    /** Reads the reply to a request of this method. */
    public static Reply readReply(Method method, FrameHeader header, byte[] payload) {
        FrameReader in = new FrameReader(payload, method.wireName());
        if ((header.flags() & FrameHeader.ERROR) != 0) {
            return method.error((int) in.number("code", 4), in.text("message"), null);
        }
        TransferStatus status = method.isTransfer() ? status(in.number("status", 1)) : TransferStatus.OK;
        return status == TransferStatus.OK
                ? (Result) in.record(RecordType.of(method.resultType()), false)
                : new BusResult.Failed(status, (int) in.number("message", 1), (int) in.number("byte", 2));
    }

    static TransferStatus status(long code) {
        for (TransferStatus status : TransferStatus.values()) {
            if (status.code() == code) {
                return status;
            }
        }
        throw Json.badValue("status", code, "0 to " + (TransferStatus.values().length - 1));
    }

    private static Method method(FrameHeader header) {
        Method method = Method.withOperation(header.operation());
        if (method == null) {
            String known = Method.all().stream()
                    .filter(Method::hasFrame)
                    .map(each -> hex(each.operation()))
                    .sorted()
                    .collect(Collectors.joining(", "));
            throw new ProtocolException(
                    ProtocolException.UNKNOWN_METHOD,
                    "unknown operation " + hex(header.operation()) + "; allowed: " + known);
        }
        return method;
    }

    private static String hex(int value) {
        return "0x" + HexFormat.of().withUpperCase().toHexDigits((byte) value);
    }
}
