package dev.blemu.server.bench;

import dev.blemu.core.bus.Message;
import dev.blemu.protocol.Request;

/** Something that is done to a bench, and so belongs in its recording. */
public sealed interface Input {
    record Requested(Request<?> request) implements Input {}

    /** Time has passed on the manual clock: a wait, or one slice of a long one. */
    record Waited(long nanos) implements Input {}

    /** A message of a transfer that holds the bus. The {@code first} takes the bus. */
    record HeldMessage(boolean first, Message message) implements Input {}

    /** The stop of a transfer that holds the bus. */
    record HeldStop() implements Input {}
}
