package dev.blemu.server.bench;

import java.util.Map;

/** Sees all that is done to one bench, in order. Each call comes with the bench's lock held. */
public interface Witness {
    /** An input that began at bench time {@code nanos} has been carried out. */
    void did(long nanos, String method, Map<String, Object> params, Map<String, Object> result);

    /** An input has been refused, and changed nothing. */
    void refused(long nanos, String method, Map<String, Object> params, String reason);

    /** A thread is about to let go of the bench. */
    void released();

    /** Nothing more will be shown. */
    void dismissed();
}
