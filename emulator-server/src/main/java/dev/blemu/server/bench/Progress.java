package dev.blemu.server.bench;

import dev.blemu.protocol.Reply;
import java.util.function.Supplier;

/** How far a request has got. */
public sealed interface Progress {
    record Done(Reply reply) implements Progress {}

    /** The request goes on with {@code rest} after a pause, in which the thread serves others. */
    record Paused(long nanos, Supplier<Progress> rest) implements Progress {}
}
