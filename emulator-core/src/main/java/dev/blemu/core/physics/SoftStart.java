package dev.blemu.core.physics;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;

/** A ramp from 0 to 1 that a converter's current limit or target follows, taken as a staircase. */
public final class SoftStart implements Stateful {
    private static final int STAIRS = 64;

    private final long length;
    private long start = Nanos.NEVER;

    public SoftStart(long lengthNanos) {
        this.length = Math.max(STAIRS, lengthNanos);
    }

    /** Starts the ramp at {@code time}; until then it is at 0. */
    public void begin(long time) {
        start = time;
    }

    /** Leaves the ramp, whether or not it is over. */
    public void end() {
        start = Nanos.NEVER;
    }

    public boolean isOver(long now) {
        return start == Nanos.NEVER || now - start >= length;
    }

    public double share(long now) {
        return isOver(now) ? 1 : now < start ? 0 : (stair(now) + 1.0) / STAIRS;
    }

    public long nextStair(long now) {
        return isOver(now)
                ? Nanos.NEVER
                : now < start ? start : start + ((stair(now) + 1) * length + STAIRS - 1) / STAIRS;
    }

    private long stair(long now) {
        return (now - start) * STAIRS / length;
    }

    @Override
    public void state(Tape tape) {
        start = tape.time(start);
    }
}
