package dev.blemu.protocol;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request was refused, and nothing was changed unless it was {@link #STOPPED}. On the wire this is an error reply. */
public final class ProtocolException extends RuntimeException implements Reply {
    public static final int PARSE_ERROR = -32700;
    public static final int INVALID_REQUEST = -32600;
    public static final int UNKNOWN_METHOD = -32601;
    public static final int INVALID_PARAMS = -32602;
    public static final int INTERNAL_ERROR = -32603;
    /** The request is well formed, but the server cannot do it as things stand. */
    public static final int REFUSED = -32000;

    /** The server wants a token, and has not been given the right one. */
    public static final int UNAUTHORIZED = -32001;

    /** The request needed more work than one may do, and has been carried out only in part. */
    public static final int STOPPED = -32002;

    private static final long serialVersionUID = 1L;

    private final int code;
    private final @Nullable String field;

    private final String reason;

    public ProtocolException(int code, String message) {
        this(code, message, null, message);
    }

    /** {@code reason} is the message without the name of the field in front. */
    public ProtocolException(int code, String message, @Nullable String field, String reason) {
        super(message, null, false, false);
        this.code = code;
        this.field = field;
        this.reason = reason;
    }

    /** A parameter is wrong. */
    public static ProtocolException inField(String field, String reason) {
        return new ProtocolException(INVALID_PARAMS, field + ": " + reason, field, reason);
    }

    /** The message, for a caller that points at the parameter itself. */
    public String reason() {
        return reason;
    }

    public int code() {
        return code;
    }

    /** The parameter at fault. */
    public Optional<String> field() {
        return Optional.ofNullable(field);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
