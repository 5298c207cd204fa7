package dev.blemu.core.time;

import java.util.function.LongSupplier;

/** Says how far a bench's time should have moved by itself. The bench's owner asks before each look at it. */
public sealed interface Clock {
    /** The time that a bench now at {@code benchNanos} is due to be at. */
    long due(long benchNanos);

    /** Carries on from {@code benchNanos} after the bench's time was set, by a reset or a restore. */
    void resume(long benchNanos);

    /** Time moves only by waits and by wire time. */
    final class Manual implements Clock {
        @Override
        public long due(long benchNanos) {
            return benchNanos;
        }

        @Override
        public void resume(long benchNanos) {}
    }

    /**
     * Time follows a wall clock. Transfers made faster than a real bus could carry them put the bench ahead; it then
     * keeps that lead rather than standing still, so a sleep in host code always lets as much bench time pass.
     */
    final class Realtime implements Clock {
        private final LongSupplier wallNanos;
        private long lead;

        public Realtime(LongSupplier wallNanos) {
            this.wallNanos = wallNanos;
            this.lead = -wallNanos.getAsLong();
        }

        @Override
        public long due(long benchNanos) {
            long wall = wallNanos.getAsLong();
            lead = Math.max(lead, benchNanos - wall);
            return wall + lead;
        }

        @Override
        public void resume(long benchNanos) {
            lead = benchNanos - wallNanos.getAsLong();
        }
    }
}
