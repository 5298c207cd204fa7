package dev.blemu.core.chip.lt3596;

import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.Criterion;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.LogicInput;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;
import dev.blemu.core.warning.Mistake;
import java.util.List;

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
    private double nominal;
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
        nominal = 1 / Math.max(SHORTEST_PERIOD, Specs.PERIOD.extended(ohms));
        double duty = sync.sample(now);
        boolean clocked = isClocked();
        boolean proper = clocked && syncRules().stream().noneMatch(Criterion::isBroken);
        if (clocked && !proper && !misclocked) {
            context.warn(Mistake.SYNC_CLOCK.made("SYNC has " + Format.quantity(sync.hertz(), Unit.HERTZ) + " at "
                    + Format.quantity(duty, Unit.RATIO) + " with RT set for " + Format.quantity(nominal, Unit.HERTZ)
                    + ", which the converter cannot follow"));
        }
        misclocked = clocked && !proper;
        hertz = proper ? sync.hertz() : nominal * Specs.FREQUENCY.tolerance(ohms, context.tolerances());
        return Math.min(rtTap.next(), sync.next());
    }

    double hertz() {
        return hertz;
    }

    /** The frequency without the oscillator's tolerance. */
    double typicalHertz() {
        return isClocked() && !misclocked ? hertz : nominal;
    }

    /** What a clock on SYNC must keep to, as last sampled. */
    List<Criterion> syncRules() {
        if (!isClocked()) {
            return List.of(new Criterion.Skipped("sync-frequency", "The board has no clock on SYNC"));
        }
        double least = Math.max(Specs.SYNC_FREQUENCY.min(), Specs.SYNC_MARGIN.typ() * nominal);
        return List.of(
                within(
                        "sync-frequency",
                        "In range, and 20 % faster than RT sets",
                        Unit.HERTZ,
                        sync.hertz(),
                        least,
                        Specs.SYNC_FREQUENCY.max()),
                within(
                        "sync-duty",
                        "Of the clock on SYNC",
                        Unit.RATIO,
                        sync.share(),
                        Specs.SYNC_DUTY.min(),
                        Specs.SYNC_DUTY.max()));
    }

    private boolean isClocked() {
        return sync.share() > 0 && sync.share() < 1;
    }

    private static Criterion within(String rule, String subject, Unit unit, double value, double min, double max) {
        double nearest = Math.max(min, Math.min(max, value));
        return Criterion.Grade.FUNCTION.between(
                rule,
                subject,
                unit,
                Math.abs(value - nearest) <= ROUNDING * nearest ? nearest : value,
                new Component.Range(min, max));
    }

    @Override
    public void state(Tape tape) {
        rtTap.state(tape);
        sync.state(tape);
        nominal = tape.real(nominal);
        hertz = tape.real(hertz);
        misclocked = tape.value(misclocked);
    }
}
