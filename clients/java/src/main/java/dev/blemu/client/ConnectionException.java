package dev.blemu.client;

import org.jspecify.annotations.Nullable;

/** There is no server, it has gone, or it did not answer in time. The connection cannot be used again. */
public final class ConnectionException extends BlemuException {
    private static final long serialVersionUID = 1L;

    ConnectionException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
