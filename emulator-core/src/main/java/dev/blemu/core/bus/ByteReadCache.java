package dev.blemu.core.bus;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The immutable values that a one-byte read is made of. There are few of them, so each is made once, and a driver that
 * polls a register makes no garbage.
 */
final class ByteReadCache {
    private static final int ADDRESSES = 128;
    private static final int VALUES = 256;

    // Two threads may both fill a cell, which is harmless: the values are equal, and their fields are final.
    private static final @Nullable Message[] COMMANDS = new Message[ADDRESSES * VALUES];
    private static final @Nullable Message[] READS = new Message[ADDRESSES];
    private static final @Nullable TransferResult[] RESULTS = new TransferResult[VALUES];

    private ByteReadCache() {}

    /** A write of one byte. */
    static Message command(int address, int value) {
        int cell = address * VALUES + Objects.checkIndex(value, VALUES);
        Message message = COMMANDS[cell];
        if (message == null) {
            message = Message.write(address, bytes(value));
            COMMANDS[cell] = message;
        }
        return message;
    }

    /** A read of one byte. */
    static Message read(int address) {
        Message message = READS[address];
        if (message == null) {
            message = Message.read(address, 1);
            READS[address] = message;
        }
        return message;
    }

    /** The result of a transfer that read this one byte. */
    static TransferResult result(int value) {
        TransferResult result = RESULTS[value];
        if (result == null) {
            result = new TransferResult(BusStatus.OK, 0, 0, List.of(List.of(value)));
            RESULTS[value] = result;
        }
        return result;
    }

    static List<Integer> bytes(int value) {
        return result(value).data().get(0);
    }
}
