package dev.blemu.core.bus;

/** How a transfer ended. */
public enum BusStatus {
    OK,
    ADDRESS_NACK,
    DATA_NACK,
    ARBITRATION_LOST,
    TIMEOUT,
    BUS_BUSY,
    PEC_ERROR
}
