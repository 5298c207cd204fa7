package dev.blemu.server.traffic;

import dev.blemu.core.value.Names;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A transfer of a capture, with the capture's own times.
 *
 * @param bus which of the file's buses it was on, or empty if the format has only one
 * @param slack how much later than its time each byte may really have been
 * @param hertz its clock, or NaN if the format does not tell
 * @param violations where its edges break the timing table
 */
public record CapturedTransfer(
        String bus,
        long nanos,
        long slack,
        List<CapturedMessage> messages,
        Ending ending,
        double hertz,
        List<Violation> violations) {
    /** {@code row} is the name of the row that is broken. */
    public record Violation(String row, String message) {}

    /** After the first two, these are what a kernel trace has in place of the answer to each byte. */
    public enum Ending {
        STOP,
        /** The capture ends first, or the transfer is longer than what is kept. */
        CUT_OFF,
        /** Some byte was refused. */
        NACK,
        TIMEOUT,
        ARBITRATION_LOST,
        BUS_BUSY,
        /** There is no telling what went over the bus. */
        UNKNOWN;

        public boolean isError() {
            return compareTo(NACK) >= 0;
        }
    }

    public boolean hasFailed() {
        return ending.isError()
                || messages.stream()
                        .flatMap(message -> message.sent().stream())
                        .anyMatch(sent -> sent.answer() == CapturedByte.Answer.NACK);
    }

    /** Its messages, and how it has ended if that is unusual. */
    public String traffic() {
        return messages.stream().map(CapturedMessage::toString).collect(Collectors.joining(" "))
                + (ending == Ending.STOP ? "" : ": " + Names.word(ending));
    }
}
