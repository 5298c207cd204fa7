package dev.blemu.core.signal;

import dev.blemu.core.physics.Threshold;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;

/** A logic input. Between its two thresholds it keeps the level that it had, the worst that a real one may do. */
public final class LogicInput implements Stateful {
    private final Tap tap;
    private final Threshold threshold;
    private double share;

    public LogicInput(Tap tap, double lowVolts, double highVolts) {
        this.tap = tap;
        this.threshold = new Threshold(lowVolts, highVolts);
    }

    /** Samples the pin, and gives the share of the time for which it reads high: 0 or 1 unless the tap averages PWM. */
    public double sample(long now) {
        tap.sample(now);
        share = tap.mean(volts -> threshold.compare(volts) ? 1 : 0);
        return share;
    }

    public double share() {
        return share;
    }

    /** Whether it is high all the time. */
    public boolean isHigh() {
        return share == 1;
    }

    /** The frequency of PWM that the tap averages, or 0. */
    public double hertz() {
        return tap.hertz();
    }

    public long next() {
        return tap.next();
    }

    @Override
    public void state(Tape tape) {
        tap.state(tape);
        threshold.state(tape);
        share = tape.real(share);
    }
}
