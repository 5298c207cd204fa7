package dev.blemu.server.bench;

import dev.blemu.protocol.Result;
import java.time.Duration;

/** Sees all that is done to one bench, in order. Each call but the last here comes with the bench's lock held. */
public interface InputListener {
    /** An input that began at bench time {@code nanos} has been carried out. */
    void done(long nanos, Input input, Result result);

    /** An input has been refused, and has changed nothing. */
    void refused(long nanos, Input input, String reason);

    /** A thread is about to release the bench's lock. */
    void released();

    /** The listener has been detached, and gets no more calls. */
    void detached();

    /** Whether every input so far has left the process. It may wait up to {@code patience} for that. */
    boolean hasStoredAll(Duration patience);
}
