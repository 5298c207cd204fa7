package dev.blemu.core.time;

/**
 * A square wave that rises at {@code origin} and every {@code period} before and after, and stays high for {@code high}
 * nanoseconds. Every question about it is answered without walking its edges.
 */
public record Wave(long origin, long period, long high) {
    public static final Wave ALWAYS = new Wave(0, 1, 1);

    public static final Wave LOW = new Wave(0, 1, 0);

    public Wave {
        if (period < 1 || high < 0 || high > period) {
            throw new IllegalArgumentException("high for " + high + " ns of " + period + " ns");
        }
    }

    public static Wave of(long origin, double hertz, double duty) {
        long period = Math.max(1, Nanos.of(1 / hertz));
        return new Wave(origin, period, Math.round(period * duty));
    }

    public double duty() {
        return high / (double) period;
    }

    public double hertz() {
        return Nanos.SECOND / (double) period;
    }

    public boolean hasEdges() {
        return high > 0 && high < period;
    }

    /** Time since the last rising edge. */
    public long phase(long time) {
        return Math.floorMod(time - origin, period);
    }

    public boolean isHigh(long time) {
        return phase(time) < high;
    }

    /** The first edge after {@code time}. */
    public long nextEdge(long time) {
        long phase = phase(time);
        return hasEdges() ? time - phase + (phase < high ? high : period) : Nanos.NEVER;
    }

    /** The wave without the first {@code blanking} nanoseconds after each rising edge. */
    public Wave blanked(long blanking) {
        return hasEdges() ? new Wave(origin + blanking, period, Math.max(0, high - blanking)) : this;
    }

    public long highTimeBetween(long from, long to) {
        return highTimeUntil(to) - highTimeUntil(from);
    }

    /** The first time at which the wave has been high for {@code amount} since {@code from}. */
    public long whenHighFor(long from, long amount) {
        if (amount <= 0) {
            return from;
        }
        if (high == 0 || amount / duty() > Nanos.NEVER / 2.0) {
            return Nanos.NEVER;
        }
        long last = highTimeUntil(from) + amount - 1;
        return origin + Math.floorDiv(last, high) * period + Math.floorMod(last, high) + 1;
    }

    private long highTimeUntil(long time) {
        return Math.floorDiv(time - origin, period) * high + Math.min(phase(time), high);
    }
}
