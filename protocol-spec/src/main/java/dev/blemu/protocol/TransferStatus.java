package dev.blemu.protocol;

/** How a transfer ended. */
public enum TransferStatus {
    OK(0),
    ADDRESS_NACK(1),
    DATA_NACK(2),
    ARBITRATION_LOST(3),
    TIMEOUT(4),
    BUS_BUSY(5),
    PEC_ERROR(6);

    private final int code;

    TransferStatus(int code) {
        this.code = code;
    }

    /** Its number in a frame. */
    public int code() {
        return code;
    }
}
