package dev.blemu.client.link;

/** There is no server, it has gone, or it did not answer in time. The link cannot be used again. */
public final class LinkException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean neverConnected;

    LinkException(String message, Throwable cause, boolean neverConnected) {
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
