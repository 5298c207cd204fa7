package dev.blemu.client.link;

import org.jspecify.annotations.Nullable;

/** There is no server, it has gone, or it did not answer in time. The link cannot be used again. */
public final class LinkException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean neverConnected;

    public LinkException(String message) {
        this(message, null, false);
    }

    LinkException(String message, @Nullable Throwable cause, boolean neverConnected) {
        super(message, cause);
        this.neverConnected = neverConnected;
    }

    /** Whether nothing listens at the address, as opposed to a connection that has failed later. */
    public boolean neverConnected() {
        return neverConnected;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
