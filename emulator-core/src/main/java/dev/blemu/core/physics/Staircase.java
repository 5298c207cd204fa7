package dev.blemu.core.physics;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;

/**
 * A {@link Lag} for a part that can follow only steps. Each step makes up for the area by which the last one missed the
 * curve, so the steps have the curve's mean however the target moves, as under PWM.
 */
public final class Staircase implements Stateful {
    private final Lag lag;
    private final double closeEnough;
    private double level;
    private double missedArea;

    public Staircase(double seconds, double closeEnough) {
        this.lag = new Lag(seconds);
        this.closeEnough = closeEnough;
    }

    /** Heads for {@code target} from {@code now} on, and says when the next step is due. */
    public long aim(long now, double target) {
        missedArea += lag.areaAbove(now, level);
        lag.aim(now, target);
        long next = lag.nextStair(now, closeEnough);
        missedArea = next == Nanos.NEVER ? 0 : missedArea;
        level = Math.max(0, lag.at(now) + missedArea / Nanos.seconds(lag.stairNanos()));
        return next;
    }

    /** Jumps to {@code value}, and stays there. */
    public void force(long now, double value) {
        lag.aim(now, value);
        lag.force(now, value);
        level = value;
        missedArea = 0;
    }

    public double level() {
        return level;
    }

    @Override
    public void state(Tape tape) {
        lag.state(tape);
        level = tape.real(level);
        missedArea = tape.real(missedArea);
    }
}
