package dev.blemu.core.signal;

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
    private double held;
    private double duty;
    private double hertz;
    /** The wave whose edges are left out, if it runs by itself. It is no part of a cycle, so it keeps its own times. */
    private Wave unseen = Wave.ALWAYS;

    /** Used only in the update that sampled it. */
    private transient long lowNanos;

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

    /** Whether light chopped by this wave looks steady, so that a probe should show its average: 50 Hz or more. */
    public static boolean isUnseen(Wave wave) {
        return wave.period() <= 20 * Nanos.MILLISECOND;
    }

    public void sample(long now) {
        until = input.effectiveUntil(now);
        lowNanos = Math.max(0, unseen.phase(now) - unseen.high());
        unseen = Wave.ALWAYS;
        if (input.effective(now) instanceof Drive.Pwm pwm && pwm.wave().hasEdges() && isFast.test(pwm.wave())) {
            low = pwm.low();
            high = pwm.high();
            duty = pwm.wave().duty();
            hertz = pwm.wave().hertz();
            held = input.drive() instanceof Drive.Pwm ? high : input.at(now);
            unseen = input.drive() instanceof Drive.Pwm ? pwm.wave() : unseen;
            next = until;
        } else {
            low = input.at(now);
            high = low;
            held = low;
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

    /** The level that the input is at, even between two edges made by hand; of fast PWM that runs by itself, the high level. */
    public double held() {
        return held;
    }

    /** How long the input had been low at the last sample, if until then it had fast PWM whose edges went unseen. */
    public long unseenLowNanos() {
        return lowNanos;
    }

    /** When to sample again. */
    public long next() {
        return next;
    }

    @Override
    public void state(Tape tape) {
        low = tape.real(low);
        high = tape.real(high);
        held = tape.real(held);
        duty = tape.real(duty);
        hertz = tape.real(hertz);
        unseen = tape.value(unseen);
        next = tape.time(next);
        until = tape.time(until);
    }
}
