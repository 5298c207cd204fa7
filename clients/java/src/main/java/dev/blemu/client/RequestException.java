package dev.blemu.client;

import dev.blemu.protocol.ProtocolException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The request was refused, for instance for an unknown name or a value out of range, and nothing was changed. */
public final class RequestException extends BlemuException {
    private static final long serialVersionUID = 1L;

    private final int code;
    private final @Nullable String field;

    RequestException(ProtocolException cause) {
        super(cause.getMessage(), null);
        this.code = cause.code();
        this.field = cause.field().orElse(null);
    }

    /** The parameter at fault, where the server names one. */
    public Optional<String> field() {
        return Optional.ofNullable(field);
    }

    /** The JSON-RPC error code. */
    public int code() {
        return code;
    }
}
