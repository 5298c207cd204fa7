package dev.blemu.server.traffic;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The messages of one call in a kernel trace, from its request to its result. */
final class TracedCall {
    // The errors of Documentation/i2c/fault-codes.rst. Adapters differ in which of the first three they give for a
    // NACK.
    private static final int EIO = -5;
    private static final int ENXIO = -6;
    private static final int EREMOTEIO = -121;
    private static final int EAGAIN = -11;
    private static final int EBUSY = -16;
    private static final int ETIMEDOUT = -110;

    /** The result for an adapter that has sent only some of the messages. */
    static final int STOPPED_EARLY = EIO;

    private static final int MAX_MESSAGES = 1000;

    private record Part(int addressByte, List<Integer> data) {}

    private final long began;
    private final List<Part> parts = new ArrayList<>();
    private boolean isCutOff;
    private boolean isHidden;

    TracedCall(long began) {
        this.began = began;
    }

    void request(int address, boolean isRead, List<Integer> data) {
        isCutOff |= parts.size() == MAX_MESSAGES;
        if (parts.size() < MAX_MESSAGES) {
            parts.add(new Part((address << 1 & 0xFF) | (isRead ? 1 : 0), data));
        }
    }

    void reply(int index, List<Integer> data) {
        if (index < parts.size()) {
            parts.set(index, new Part(parts.get(index).addressByte, data));
        }
    }

    void replyLast(List<Integer> data) {
        reply(parts.size() - 1, data);
    }

    /** The trace has only its first bytes. */
    void cutOff() {
        isCutOff = true;
    }

    /** Whether it has put bytes on the bus that the trace does not show. */
    void hideIf(boolean hidden) {
        isHidden |= hidden;
    }

    /** {@code error} is 0 or a negative errno. */
    void end(String bus, long nanos, int error, Consumer<CapturedTransfer> sink) {
        CapturedTransfer.Ending ending = isHidden
                ? CapturedTransfer.Ending.UNKNOWN
                : switch (error) {
                    case 0 -> isCutOff ? CapturedTransfer.Ending.CUT_OFF : CapturedTransfer.Ending.STOP;
                    case EIO, ENXIO, EREMOTEIO -> CapturedTransfer.Ending.NACK;
                    case EAGAIN -> CapturedTransfer.Ending.ARBITRATION_LOST;
                    case EBUSY -> CapturedTransfer.Ending.BUS_BUSY;
                    case ETIMEDOUT -> CapturedTransfer.Ending.TIMEOUT;
                    default -> CapturedTransfer.Ending.UNKNOWN;
                };
        CapturedByte.Answer answer = ending.isError() ? CapturedByte.Answer.UNKNOWN : CapturedByte.Answer.ACK;
        // Older kernels print a reply even for a call that has failed.
        List<CapturedMessage> messages = parts.stream()
                .map(part -> new CapturedMessage(
                        new CapturedByte(began, part.addressByte, answer),
                        part.data.stream()
                                .filter(value -> error == 0 || part.addressByte % 2 == 0)
                                .map(value -> new CapturedByte(began, value, answer))
                                .toList()))
                .toList();
        sink.accept(
                new CapturedTransfer(bus, began, Math.max(0, nanos - began), messages, ending, Double.NaN, List.of()));
    }
}
