package dev.blemu.core.state;

import java.util.Optional;

/**
 * Notices when a model that is left alone comes back to an earlier state, as in an over-voltage hiccup or thermal
 * cycling, so that whole cycles can be skipped. It uses Brent's method over the model's own steps.
 *
 * <p>At each return the model is put back into exactly the earlier state. The cycle is then periodic to the last bit,
 * and skipping it gives the same result as walking through it.
 */
public final class CycleFinder implements Stateful {
    /** Most transients are over within this many steps, and cost no snapshot. */
    private static final long FIRST_WINDOW = 256;

    private final Stateful model;
    private Optional<Snapshot> mark = Optional.empty();
    private long markTime;
    private long markStep;
    private long steps;
    private long window = FIRST_WINDOW;

    public CycleFinder(Stateful model) {
        this.model = model;
    }

    /** Forgets the past, because something from outside changed the model. */
    public void disturb() {
        mark = Optional.empty();
        steps = 0;
        window = FIRST_WINDOW;
    }

    /**
     * Looks at the model after a step.
     *
     * @param nextStep the time to the model's next step, which rules out most states cheaply
     * @return the length of the cycle that has just ended, or 0
     */
    public long afterStep(long now, long nextStep) {
        if (mark.isPresent()
                && nextStep == markStep
                && now > markTime
                && mark.get().matches(new Snapshot(model, now))) {
            long period = now - markTime;
            jumpTo(now);
            return period;
        }
        if (++steps >= window) {
            mark = Optional.of(new Snapshot(model, now));
            markTime = now;
            markStep = nextStep;
            steps = 0;
            window += window / 4;
        }
        return 0;
    }

    /** Moves the model, whose cycle has just ended, to a later end of that cycle. */
    public void jumpTo(long time) {
        mark.orElseThrow().load(model, time);
        markTime = time;
        steps = 0;
    }

    @Override
    public void state(Tape tape) {
        mark = tape.value(mark);
        markTime = tape.time(markTime);
        markStep = tape.value(markStep);
        steps = tape.value(steps);
        window = tape.value(window);
    }
}
