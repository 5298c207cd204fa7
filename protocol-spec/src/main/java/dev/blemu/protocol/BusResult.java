package dev.blemu.protocol;

import java.util.List;

/** How a transfer went. A failure on the bus is a result, as on a real bus, and no error. */
public sealed interface BusResult extends Result {
    default TransferStatus status() {
        return TransferStatus.OK;
    }

    /** It failed in the {@code message} with this index, after {@code position} of that message's data bytes. */
    record Failed(
            TransferStatus status,
            int message,
            @Named("byte") int position) implements BusResult {}

    record Done() implements BusResult {}

    record ByteValue(@As(Shape.BYTE) int value) implements BusResult {}

    record WordValue(@As(Shape.WORD) int value) implements BusResult {}

    record Block(@As(Shape.BLOCK) List<Integer> data) implements BusResult {}

    /** The bytes of each read message. */
    record Reads(@As(Shape.BUFFERS) List<List<Integer>> data) implements BusResult {}
}
