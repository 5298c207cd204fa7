package dev.blemu.client;

import java.util.Locale;

/** How a transfer ended. */
public enum BusStatus {
    OK,
    ADDRESS_NACK,
    DATA_NACK,
    ARBITRATION_LOST,
    TIMEOUT,
    BUS_BUSY,
    PEC_ERROR;

    /** The word for it on the wire and in scripts, such as {@code address-nack}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
