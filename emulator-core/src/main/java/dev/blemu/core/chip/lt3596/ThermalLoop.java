package dev.blemu.core.chip.lt3596;

import dev.blemu.core.physics.Die;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import java.util.Arrays;

/** TSET: above the temperature that it sets, the LED current falls as far as it must to hold the die there. */
final class ThermalLoop implements Stateful {
    private static final double SETTLED_CELSIUS = 1e-4;

    /** Within the band, a change this large moves the current enough to matter. */
    private static final double STEP_CELSIUS = 0.05;

    private final Die die;
    private final Tap tset;
    private double share = 1;
    private boolean derating;

    ThermalLoop(Die die, Tap tset) {
        this.die = die;
        this.tset = tset;
    }

    /** The share of the set current that the temperature allows now. */
    double sample(long now) {
        tset.sample(now);
        share = Math.max(
                Specs.DERATING_FLOOR.typ(), Math.min(1, 1 - (die.celsius(now) - start()) / Specs.DERATING_BAND.typ()));
        derating = share < 1 || (derating && die.celsius(now) > start() - Specs.DERATING_HYSTERESIS.typ());
        return share;
    }

    boolean isDerating() {
        return derating;
    }

    /** When to look again, once the die has its new heat. */
    long next(long now) {
        double band = Specs.DERATING_BAND.typ();
        if (!isInBand()) {
            return Arrays.stream(levels(now)).mapToLong(die::whenPast).reduce(tset.next(), Math::min);
        }
        // Within the band the current feeds back on the heat, and steps this short keep that loop from ringing.
        double gain = die.finalRise() / share / band;
        return Math.min(
                tset.next(),
                die.settle(now, SETTLED_CELSIUS) ? Nanos.NEVER : now + Nanos.of(Die.SECONDS / (2 * (1 + gain))));
    }

    /** The temperatures at which the current or the report next changes. */
    double[] levels(long now) {
        if (isInBand()) {
            return new double[] {die.celsius(now) - STEP_CELSIUS, die.celsius(now) + STEP_CELSIUS};
        }
        if (share < 1) {
            return new double[] {start() + Specs.DERATING_BAND.typ() * (1 - share)};
        }
        return derating ? new double[] {start(), start() - Specs.DERATING_HYSTERESIS.typ()} : new double[] {start()};
    }

    private boolean isInBand() {
        return share < 1 && share > Specs.DERATING_FLOOR.typ();
    }

    private double start() {
        return Specs.DERATING_START.extended(tset.mean(volts -> volts));
    }

    @Override
    public void state(Tape tape) {
        tset.state(tape);
        share = tape.real(share);
        derating = tape.value(derating);
    }
}
