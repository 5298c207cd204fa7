package dev.blemu.core.chip.lt3596;

import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.event.Mistake;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.LogicInput;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;

/** The switching frequency: RT's, or that of a proper clock on SYNC. */
final class Oscillator implements Stateful {
    /** Assumed: the oscillator runs no faster than this, however small RT is. */
    private static final double SHORTEST_PERIOD = 0.5e-6;
    /** Periods are whole nanoseconds, so a clock at the very limit may come out a little past it. */
    private static final double ROUNDING = 1e-3;

    private final ChipContext context;
    private final Input rt;
    private final Tap rtTap;
    private final LogicInput sync;
    private double hertz;
    private boolean misclocked;

    Oscillator(ChipContext context) {
        this.context = context;
        rt = context.input(Lt3596Type.RT);
        rtTap = new Tap(rt);
        sync = new LogicInput(
                new Tap(context.input(Lt3596Type.SYNC), wave -> true), Specs.LOGIC_LOW.typ(), Specs.LOGIC_HIGH.typ());
    }

    long sample(long now) {
        rtTap.sample(now);
        double ohms = rt.strapOhms(now, Specs.ISET_VOLTAGE.typ());
        double nominal = 1 / Math.max(SHORTEST_PERIOD, Specs.PERIOD.extended(ohms));
        double duty = sync.sample(now);
        boolean clocked = duty > 0 && duty < 1;
        double least = Math.max(Specs.SYNC_FREQUENCY.min(), Specs.SYNC_MARGIN.typ() * nominal);
        boolean proper = clocked
                && isWithin(sync.hertz(), least, Specs.SYNC_FREQUENCY.max())
                && isWithin(duty, Specs.SYNC_DUTY.min(), Specs.SYNC_DUTY.max());
        if (clocked && !proper && !misclocked) {
            context.warn(Mistake.SYNC_CLOCK.made("SYNC has " + Format.quantity(sync.hertz(), Unit.HERTZ) + " at "
                    + Format.quantity(duty, Unit.RATIO) + " with RT set for " + Format.quantity(nominal, Unit.HERTZ)
                    + ", which the converter cannot follow"));
        }
        misclocked = clocked && !proper;
        hertz = proper ? sync.hertz() : nominal * Specs.FREQUENCY.tolerance(ohms, context.corner());
        return Math.min(rtTap.next(), sync.next());
    }

    double hertz() {
        return hertz;
    }

    private static boolean isWithin(double value, double min, double max) {
        return value >= min * (1 - ROUNDING) && value <= max * (1 + ROUNDING);
    }

    @Override
    public void state(Tape tape) {
        rtTap.state(tape);
        sync.state(tape);
        hertz = tape.real(hertz);
        misclocked = tape.value(misclocked);
    }
}
