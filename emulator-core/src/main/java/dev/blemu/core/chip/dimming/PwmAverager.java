package dev.blemu.core.chip.dimming;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.chip.Chip;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.chip.Meter;
import dev.blemu.core.chip.Rating;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.Die;
import dev.blemu.core.physics.Measurement;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes PWM cost nothing on a chip that follows every edge. The chip runs edge by edge, one window of whole periods after
 * another. Once a window is like the last, the chip <em>coasts</em>: it has no more updates, and its die takes the
 * window's mean heat. A change of input, or a die temperature that the chip acts on, ends that.
 *
 * <p>The chip's state at the start of the window is kept. A probe that shows a mean runs one window from there, as a
 * trial. While the chip coasts, a probe that shows the instant runs the last periods before that instant likewise.
 */
public final class PwmAverager implements Chip, Meter {
    /** Two windows are alike if they differ by no more than this share. */
    private static final double ALIKE = 1e-6;

    /** The same during a ramp, whose next stair moves the circuit by more than this anyway. */
    private static final double ALIKE_IN_RAMP = 1e-4;

    /** Bounds on how far the output moves in a nanosecond, and on the heat that depends on how pulses overlap. */
    private static final double MOST_VOLTS_PER_NANO = 250e-6;

    private static final double MOST_KELVIN = 200;

    private final Dimmable chip;
    private final List<Input> inputs;
    private final List<LongToDoubleFunction> averaged = new ArrayList<>();
    private final List<Probe> probes;
    private final List<Probe> watched;
    private final Die coastingDie = new Die(0);

    /** Null unless the chip is being dimmed. */
    private @Nullable Stimulus stimulus;

    private long stimulusEnd = Nanos.NEVER;
    private @Nullable Snapshot windowState;
    private long windowStart = Nanos.NEVER;
    private double windowRise;
    private List<Object> windowSignals = List.of();
    private boolean eventful;
    private double lastVolts = Double.NaN;
    private double lastFinalRise;
    private boolean settled;
    private boolean coasting;
    private long beatEnd = Nanos.NEVER;

    // What has been worked out for readers. It follows from the state, and is no part of it.
    private transient @Nullable Means means;
    private long trialStart = Nanos.NEVER;
    private transient long trialTime;
    private transient long trialNext;

    public PwmAverager(Dimmable chip, ChipConfig config, ChipContext context) {
        this.chip = chip;
        inputs = Stream.concat(
                        Stream.of(context.ambient(), context.input(config.type().supply())),
                        config.type().pins().stream().map(context::input))
                .toList();
        List<Probe> own = chip.probes(this);
        coastingDie.rest();
        watched = own.stream().filter(Probe::isWatched).toList();
        probes = own.stream()
                .map(probe -> probe.isWatched() ? probe.after(this::leaveTrial) : probe)
                .toList();
    }

    @Override
    public long update(long now, Damage damage) {
        Stimulus last = stimulus;
        boolean resumed = coasting;
        if (last != null && coasting) {
            resume(now, last);
        }
        if (last == null || now >= stimulusEnd || !last.holds(now, inputs, damage)) {
            return start(now, damage);
        }
        long next = last.byHand() ? chip.update(now, damage) : last.update(now, chip, inputs);
        if (!isDimmed(now)) {
            return start(now, damage);
        }
        eventful |= !signals(now).equals(windowSignals);
        if (resumed) {
            // After a step of a slow beat, one window will do: the chip has long settled.
            settled = now >= beatEnd;
            lastVolts = Double.NaN;
            beatEnd = Nanos.NEVER;
            openWindow(now);
        } else if (now >= windowStart + last.rhythm().window()) {
            long wake = closeWindow(now, last);
            if (coasting) {
                return wake;
            }
        }
        return Nanos.first(next, stimulusEnd, windowStart + last.rhythm().window());
    }

    /** Updates the chip with its inputs as they are now, and starts over. */
    private long start(long now, Damage damage) {
        long next = chip.update(now, damage);
        Stimulus found = Stimulus.at(now, chip, inputs, damage).orElse(null);
        stimulus = found;
        lastVolts = Double.NaN;
        lastFinalRise = 0;
        settled = false;
        beatEnd = Nanos.NEVER;
        if (found == null) {
            stimulusEnd = Nanos.NEVER;
            windowStart = Nanos.NEVER;
            windowState = null;
            windowRise = 0;
            return next;
        }
        stimulusEnd = Stimulus.nextChange(now, chip, inputs);
        openWindow(now);
        return Nanos.first(next, stimulusEnd, now + found.rhythm().window());
    }

    private boolean isDimmed(long now) {
        for (Input input : inputs) {
            if (Stimulus.dimming(now, chip, input).isPresent()) {
                return true;
            }
        }
        return false;
    }

    private void openWindow(long now) {
        windowState = new Snapshot(chip, now);
        windowStart = now;
        windowRise = chip.die().rise(now);
        windowSignals = signals(now);
        eventful = false;
        means = null;
    }

    /** Opens the next window, and coasts if the last two were alike. It then gives the time at which to stop. */
    private long closeWindow(long now, Stimulus present) {
        Die die = chip.die();
        double finalRise = Die.finalRise(windowRise, die.rise(now), now - windowStart);
        double volts = chip.stage().vout(now);
        boolean repeats = !eventful && !present.byHand() && chip.isSteady() && isLikeLast(volts, finalRise, present);
        settled = false;
        lastVolts = volts;
        lastFinalRise = finalRise;
        openWindow(now);
        if (!repeats) {
            return now;
        }
        coastingDie.surround(die.celsius(now) - windowRise);
        coastingDie.force(now, windowRise, finalRise);
        beatEnd = Nanos.plus(now, present.rhythm().hold());
        long wake = Math.min(stimulusEnd, beatEnd);
        for (double level : chip.thermalLevels(now)) {
            wake = Math.min(wake, coastingDie.whenPast(level));
        }
        // Stopping costs a period or two, so a short coast would gain nothing.
        coasting = wake - now > 2 * present.rhythm().stride();
        if (!coasting) {
            stopCoasting();
            beatEnd = Nanos.NEVER;
        }
        return wake;
    }

    private boolean isLikeLast(double volts, double finalRise, Stimulus present) {
        Rhythm rhythm = present.rhythm();
        double share = present.ramps() ? ALIKE_IN_RAMP : ALIKE;
        return settled
                || (Math.abs(volts - lastVolts) <= share * volts + MOST_VOLTS_PER_NANO * rhythm.misfit()
                        && Math.abs(finalRise - lastFinalRise)
                                <= share * Math.max(MOST_KELVIN, finalRise)
                                        + MOST_KELVIN * rhythm.misfit() / rhythm.shortestPeriod());
    }

    /** Brings a coasting chip to {@code now}, under the stimulus that it had. */
    private void resume(long now, Stimulus last) {
        seek(now);
        last.update(now, chip, inputs);
        chip.die().force(now, coastingDie.rise(now), chip.die().finalRise());
        stopCoasting();
    }

    private void stopCoasting() {
        coasting = false;
        trialStart = Nanos.NEVER;
        coastingDie.rest();
    }

    private List<Object> signals(long now) {
        return watched.stream().map(probe -> probe.read(now)).toList();
    }

    /** Puts a coasting chip into its state at {@code time}. A whole stride before it makes up for waves that drift. */
    @Override
    public void seek(long time) {
        if (!coasting) {
            return;
        }
        Stimulus present = requireNonNull(stimulus);
        long stride = present.rhythm().stride();
        long from = windowStart + Math.max(0, (time - windowStart) / stride - 1) * stride;
        if (from != trialStart || time < trialTime) {
            requireNonNull(windowState).load(chip, from);
            trialStart = from;
            trialTime = from;
            trialNext = present.update(from, chip, inputs);
        }
        while (trialNext <= time) {
            trialTime = trialNext;
            trialNext = present.update(trialTime, chip, inputs);
        }
    }

    @Override
    public long nextTurn(long time) {
        seek(time);
        return coasting ? trialNext : Nanos.NEVER;
    }

    @Override
    public long patternNanos() {
        return stimulus == null
                ? 0
                : 2 * stimulus.rhythm().stride() + stimulus.rhythm().meanWindow();
    }

    /** Puts a coasting chip back into the state in which it began to coast. */
    private void leaveTrial() {
        if (trialStart != Nanos.NEVER) {
            requireNonNull(windowState).load(chip, windowStart);
            trialStart = Nanos.NEVER;
        }
    }

    private Means means(Stimulus present) {
        if (means == null) {
            leaveTrial();
            Snapshot live = new Snapshot(chip, windowStart);
            requireNonNull(windowState).load(chip, windowStart);
            means = new Means(averaged, chip.stage());
            // If a slow wave cuts the window short, the pulses after its edge must not count.
            long end = Math.min(
                    windowStart + present.rhythm().meanWindow(),
                    present.hasSlowWave() && !coasting ? stimulusEnd : Nanos.NEVER);
            for (long time = windowStart; time < end; ) {
                long next = Math.min(end, present.update(time, chip, inputs));
                means.add(time, next);
                time = next;
            }
            live.load(chip, windowStart);
        }
        return means;
    }

    @Override
    public LongToDoubleFunction instant(LongToDoubleFunction value) {
        return now -> {
            seek(now);
            return value.applyAsDouble(now);
        };
    }

    @Override
    public LongToDoubleFunction mean(LongToDoubleFunction value) {
        int index = averaged.size();
        averaged.add(value);
        return now ->
                stimulus == null ? value.applyAsDouble(now) : means(stimulus).value(index);
    }

    @Override
    public Measurement measure(long now) {
        return stimulus == null ? chip.stage().measure(now) : means(stimulus).measurement();
    }

    @Override
    public double dieCelsius(long now) {
        return (coasting ? coastingDie : chip.die()).celsius(now);
    }

    @Override
    public List<Probe> probes() {
        return probes;
    }

    @Override
    public List<Rating> ratings() {
        return chip.ratings();
    }

    @Override
    public void state(Tape tape) {
        leaveTrial();
        means = tape.isLoading() ? null : means;
        chip.state(tape);
        coastingDie.state(tape);
        stimulus = tape.nullable(stimulus);
        stimulusEnd = tape.time(stimulusEnd);
        windowState = tape.nullable(windowState);
        windowStart = tape.time(windowStart);
        windowRise = tape.real(windowRise);
        windowSignals = tape.value(windowSignals);
        eventful = tape.value(eventful);
        lastVolts = tape.real(lastVolts);
        lastFinalRise = tape.real(lastFinalRise);
        settled = tape.value(settled);
        coasting = tape.value(coasting);
        beatEnd = tape.time(beatEnd);
    }
}
