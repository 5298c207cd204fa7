package dev.blemu.server.bridge;

import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.codec.FrameHeader;
import java.util.Arrays;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Finds out whether a client that cannot be heard from is still there while its request waits. One that has closed
 * looks just like one that has half-closed, until it is sent something: its machine then resets the connection, and the
 * next write fails. So the server sends what it can before it has the reply: spaces, which JSON allows ahead of a
 * line, or the two bytes that start every frame.
 */
final class Heartbeat {
    private static final long MILLIS = 500;

    private static final byte[] NOTHING = {};
    private static final byte[] FRAME_START = {(byte) FrameHeader.MAGIC, Protocol.VERSION};

    /** How many bytes of the coming frame have been sent. */
    private int ahead;

    private final Future<?> timer;

    /** Runs {@code onBeat} at each beat, until it is stopped. */
    Heartbeat(ScheduledExecutorService executor, Runnable onBeat) {
        timer = executor.scheduleWithFixedDelay(onBeat, MILLIS, MILLIS, TimeUnit.MILLISECONDS);
    }

    void stop() {
        timer.cancel(false);
    }

    /** What to send now, while {@code waiting} has no reply yet. */
    byte[] beat(Job waiting) {
        return switch (waiting.answer()) {
            case LINE -> new byte[] {' '};
            case FRAME -> ahead < FRAME_START.length ? new byte[] {FRAME_START[ahead++]} : NOTHING;
            // What follows may be a frame, and a client that sends those need not know to skip spaces.
            case NONE -> NOTHING;
        };
    }

    /** Whether a frame has been begun, so that no event may be sent. */
    boolean isMidFrame() {
        return ahead > 0;
    }

    /** The part of the waiting request's reply that has not been sent. */
    byte[] rest(byte[] reply) {
        return Arrays.copyOfRange(reply, ahead, reply.length);
    }
}
