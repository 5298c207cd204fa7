package dev.blemu.core.bus;

import java.util.List;

/**
 * The outcome of a transfer.
 *
 * @param message the index of the message that failed
 * @param position how many of that message's data bytes had gone through
 * @param data the bytes of each read message that was completed
 */
public record TransferResult(BusStatus status, int message, int position, List<List<Integer>> data) {
    public boolean isOk() {
        return status == BusStatus.OK;
    }
}
