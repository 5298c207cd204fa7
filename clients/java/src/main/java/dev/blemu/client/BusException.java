package dev.blemu.client;

/** A transfer failed on the emulated bus, as it can on a real one. */
public final class BusException extends BlemuException {
    private static final long serialVersionUID = 1L;

    private final BusStatus status;
    private final int messageIndex;
    private final int byteIndex;

    BusException(String call, BusStatus status, int messageIndex, int byteIndex) {
        super(call + ": " + status + " at message " + messageIndex + ", byte " + byteIndex, null);
        this.status = status;
        this.messageIndex = messageIndex;
        this.byteIndex = byteIndex;
    }

    public BusStatus status() {
        return status;
    }

    /** The message of the transfer that failed, from 0. */
    public int messageIndex() {
        return messageIndex;
    }

    /** How many data bytes of that message had gone through. */
    public int byteIndex() {
        return byteIndex;
    }
}
