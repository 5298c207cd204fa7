package dev.blemu.client;

import org.jspecify.annotations.Nullable;

/** Whatever goes wrong in a call to a blemu server. */
public abstract class BlemuException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    BlemuException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
