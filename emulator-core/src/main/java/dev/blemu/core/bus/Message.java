package dev.blemu.core.bus;

import java.util.List;

/**
 * One addressed part of a transfer, from a start or repeated start to the next.
 *
 * @param data the bytes of a write
 * @param length the number of bytes to read
 * @param counted whether the first byte read is a count of bytes to read on top of {@code length}, as in a block read
 */
public record Message(int address, boolean isRead, List<Integer> data, int length, boolean counted) {
    public static Message write(int address, List<Integer> data) {
        return new Message(address, false, List.copyOf(data), data.size(), false);
    }

    public static Message read(int address, int length) {
        return new Message(address, true, List.of(), length, false);
    }

    /** The byte that follows the start condition. */
    public int addressByte() {
        return address << 1 | (isRead ? 1 : 0);
    }
}
