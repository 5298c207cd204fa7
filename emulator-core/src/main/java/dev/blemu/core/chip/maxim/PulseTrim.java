package dev.blemu.core.chip.maxim;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import java.util.function.LongToDoubleFunction;

/**
 * The error amplifier's integrating action under slow PWM. The output sinks between pulses, and the model's loop, which has
 * no integrator, would lose much of a short pulse in raising it again. So at each pulse the reference is scaled towards
 * the value that gives CS the reference's mean, as the data sheets promise.
 */
final class PulseTrim implements Stateful {
    /** Pulses further apart than this are not PWM. */
    private static final long LONGEST_PERIOD = 25 * Nanos.MILLISECOND;

    private static final double MOST_GAIN = 4;
    private static final double GAUSS = 0.5 / Math.sqrt(3);

    /** Pulses closer than this leave the output up, and need no trim. */
    private final long shortestPeriod;

    private long pulse = Nanos.NEVER;
    private boolean high = true;
    private double gain = 1;
    private double wantedArea;
    private double actualArea;

    PulseTrim(double filterSeconds) {
        shortestPeriod = Nanos.of(filterSeconds);
    }

    /** Takes in what CS did between two updates, while the untrimmed reference was {@code level}. */
    void observe(long from, long to, double level, LongToDoubleFunction csVolts) {
        if (pulse != Nanos.NEVER) {
            double length = (double) (to - from);
            wantedArea += level * length;
            actualArea += length
                    / 2
                    * (csVolts.applyAsDouble(from + (long) ((0.5 - GAUSS) * length))
                            + csVolts.applyAsDouble(from + (long) ((0.5 + GAUSS) * length)));
        }
    }

    /** Says whether CTRL asks for current, and gives the time at which the trim lapses. */
    long update(long now, boolean running, boolean asking) {
        boolean rises = asking && !high;
        high = asking;
        if (!running || (pulse != Nanos.NEVER && now - pulse >= LONGEST_PERIOD)) {
            restart(Nanos.NEVER, 1);
        }
        if (running && rises) {
            boolean deep = pulse != Nanos.NEVER && now - pulse >= shortestPeriod && wantedArea > 0;
            double wanted = deep ? gain * Math.sqrt(wantedArea / Math.max(actualArea, wantedArea / MOST_GAIN)) : 1;
            restart(now, Math.max(1 / MOST_GAIN, Math.min(MOST_GAIN, wanted)));
        }
        return pulse == Nanos.NEVER ? Nanos.NEVER : pulse + LONGEST_PERIOD;
    }

    double gain() {
        return gain;
    }

    private void restart(long time, double newGain) {
        pulse = time;
        gain = newGain;
        wantedArea = 0;
        actualArea = 0;
    }

    @Override
    public void state(Tape tape) {
        pulse = tape.time(pulse);
        high = tape.value(high);
        gain = tape.real(gain);
        wantedArea = tape.real(wantedArea);
        actualArea = tape.real(actualArea);
    }
}
