package dev.blemu.core.signal;

import dev.blemu.core.physics.Threshold;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;

/**
 * A chip's view of an input between two of its updates. PWM that is fast for the chip is seen as two levels and a duty,
 * and costs no events; anything slower is followed edge by edge.
 */
public final class Tap implements Stateful {
    private final Input input;
    private final Predicate<Wave> isFast;
    private double low;
    private double high;
    private double duty;
    private double hertz;
    private long next = Nanos.NEVER;
    private long until = Nanos.NEVER;

    /** A tap that follows every edge. */
    public Tap(Input input) {
        this(input, wave -> false);
    }

    public Tap(Input input, Predicate<Wave> isFast) {
        this.input = input;
        this.isFast = isFast;
    }

    public void sample(long now) {
        until = input.effectiveUntil(now);
        if (input.effective(now) instanceof Drive.Pwm pwm && pwm.wave().hasEdges() && isFast.test(pwm.wave())) {
            low = pwm.low();
            high = pwm.high();
            duty = pwm.wave().duty();
            hertz = pwm.wave().hertz();
            next = until;
        } else {
            low = input.at(now);
            high = low;
            duty = 1;
            hertz = 0;
            next = input.nextChange(now);
        }
    }

    /** The input's value; of fast PWM, the high level. */
    public double value() {
        return high;
    }

    /** The frequency of fast PWM, or 0. */
    public double hertz() {
        return hertz;
    }

    /** The time average of {@code f} of the input. */
    public double mean(DoubleUnaryOperator f) {
        return duty * f.applyAsDouble(high) + (1 - duty) * f.applyAsDouble(low);
    }

    /** The share of the time for which a logic input with these thresholds reads high. */
    public double highShare(Threshold logic) {
        return mean(volts -> logic.compare(volts) ? 1 : 0);
    }

    /** When to sample again. */
    public long next() {
        return next;
    }

    @Override
    public void state(Tape tape) {
        low = tape.real(low);
        high = tape.real(high);
        duty = tape.real(duty);
        hertz = tape.real(hertz);
        next = tape.time(next);
        until = tape.time(until);
    }
}
