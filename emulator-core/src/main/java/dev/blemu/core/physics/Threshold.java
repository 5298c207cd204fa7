package dev.blemu.core.physics;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;

/** A comparator with hysteresis. Between its thresholds it keeps its last verdict. */
public final class Threshold implements Stateful {
    private final double falling;
    private final double rising;
    private boolean above;

    public Threshold(double falling, double rising) {
        this.falling = falling;
        this.rising = rising;
    }

    /** Takes a new input, and says whether it counts as above. */
    public boolean compare(double value) {
        above = value >= rising || (above && value > falling);
        return above;
    }

    public boolean isAbove() {
        return above;
    }

    /** The level at which the verdict would change. */
    public double nextLevel() {
        return above ? falling : rising;
    }

    @Override
    public void state(Tape tape) {
        above = tape.value(above);
    }
}
