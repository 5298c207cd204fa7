package dev.blemu.core.time;

/** Conversions for times held as whole nanoseconds. */
public final class Nanos {
    /** The deadline of something that is not going to happen. */
    public static final long NEVER = Long.MAX_VALUE;

    public static final long MICROSECOND = 1_000;
    public static final long MILLISECOND = 1_000_000;
    public static final long SECOND = 1_000_000_000;

    private Nanos() {}

    /** Rounds to the nearest nanosecond; an endless time becomes {@link #NEVER}. */
    public static long of(double seconds) {
        return Math.round(seconds * SECOND);
    }

    public static double seconds(long nanos) {
        return nanos / (double) SECOND;
    }

    /** The earliest of some deadlines. */
    public static long first(long... times) {
        long first = NEVER;
        for (long time : times) {
            first = Math.min(first, time);
        }
        return first;
    }

    /** {@code time + delay}, or {@link #NEVER} if that is past the end of time. */
    public static long plus(long time, long delay) {
        return time > 0 && delay > NEVER - time ? NEVER : time + delay;
    }
}
