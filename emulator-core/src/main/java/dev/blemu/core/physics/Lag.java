package dev.blemu.core.physics;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;

/** A first-order lag, such as an RC filter or a heat capacity: a value that closes in on its target exponentially. */
public final class Lag implements Stateful {
    private static final double ARRIVED = 1e-9;

    private static final int STAIRS_PER_TIME_CONSTANT = 8;

    private final double seconds;
    private long since;
    private double value;
    private double target;

    public Lag(double seconds) {
        this.seconds = seconds;
    }

    public double at(long now) {
        double gap = value == target ? 0 : (value - target) * StrictMath.exp(-Nanos.seconds(now - since) / seconds);
        return Math.abs(gap) < ARRIVED ? target : target + gap;
    }

    public double target() {
        return target;
    }

    /** Heads for {@code newTarget} from {@code now} on. */
    public void aim(long now, double newTarget) {
        value = at(now);
        since = now;
        target = newTarget;
    }

    /** Jumps to {@code newValue}. */
    public void force(long now, double newValue) {
        value = newValue;
        since = now;
    }

    /** Goes to 0 and forgets its time, which would otherwise keep repeating cycles from being found. */
    public void rest() {
        value = 0;
        target = 0;
        since = Nanos.NEVER;
    }

    /** Jumps to the target if it is within {@code closeEnough}, and says whether it is there. */
    public boolean settle(long now, double closeEnough) {
        boolean close = Math.abs(at(now) - target) <= closeEnough;
        if (close) {
            force(now, target);
        }
        return close;
    }

    /** For what follows the value as a staircase: when to look again, or {@link Nanos#NEVER} once it has settled. */
    public long nextStair(long now, double closeEnough) {
        return settle(now, closeEnough) ? Nanos.NEVER : now + stairNanos();
    }

    long stairNanos() {
        return Math.max(1, Nanos.of(seconds / STAIRS_PER_TIME_CONSTANT));
    }

    /** The integral, in seconds, of how far the value has been above {@code level} since it was last aimed. */
    double areaAbove(long now, double level) {
        return (target - level) * Nanos.seconds(now - since) + (value - at(now)) * seconds;
    }

    /** The first time at which the value is past {@code level}; {@link Nanos#NEVER} if it is not heading through it. */
    public long whenPast(double level) {
        if (value == target || level < Math.min(value, target) || level > Math.max(value, target)) {
            return Nanos.NEVER;
        }
        double left = Math.max(Math.abs(level - target) - ARRIVED, ARRIVED / 2);
        long delay = Nanos.of(seconds * StrictMath.log(Math.abs(value - target) / left));
        return Nanos.plus(since + 1, Math.max(0, delay));
    }

    @Override
    public void state(Tape tape) {
        since = tape.time(since);
        value = tape.real(value);
        target = tape.real(target);
    }
}
