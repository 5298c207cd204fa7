package dev.blemu.core.event;

import dev.blemu.core.bus.Message;
import dev.blemu.core.bus.TransferResult;
import dev.blemu.core.warning.Mistake;
import java.util.List;
import java.util.Optional;

/** Something that happened on a bench, at a bench time in nanoseconds. */
public sealed interface Event {
    long nanos();

    /** A transfer has ended. If several chips have its address, {@code chips} are those that a switch had connected. */
    record Transfer(long nanos, List<Message> messages, TransferResult result, Optional<List<String>> chips)
            implements Event {}

    /** A probe whose value is a word, such as {@code state}, has changed. */
    record State(long nanos, String signal, String from, String to) implements Event {}

    /** A chip has been through the same cycle {@code times} more times, whose events are left out. */
    record Repeat(long nanos, String chip, long periodNanos, long times) implements Event {}

    /** The bench was reset or restored, which sets its time. */
    record Rewind(long nanos) implements Event {}

    record Fault(long nanos, int id, String kind, Change change) implements Event {
        public enum Change {
            INJECTED,
            /** Its {@code after} time has come. */
            BEGAN,
            /** It has hit a transfer. */
            STRUCK,
            /** Its {@code for} time or its {@code count} has run out. */
            ENDED,
            CLEARED
        }
    }

    /** An input was set or a digital output changed; {@code value} is its level now, and {@code drive} what it is set to. */
    record Pin(long nanos, String signal, double value, String drive) implements Event {}

    record Warning(long nanos, Mistake mistake, String message) implements Event {}
}
