package dev.blemu.core.chip.lt3596;

import dev.blemu.core.physics.Die;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;

/** TSET: above the temperature that it sets, the LED current falls as far as it must to hold the die there. */
final class ThermalLoop implements Stateful {
    private static final double SETTLED_CELSIUS = 1e-4;

    private final Die die;
    private final Tap tset;
    private double share = 1;

    ThermalLoop(Die die, Input tset) {
        this.die = die;
        this.tset = new Tap(tset, Tap::isUnseen);
    }

    /** The share of the set current that the temperature allows now. */
    double sample(long now) {
        tset.sample(now);
        share = Math.max(
                Specs.DERATING_FLOOR.typ(), Math.min(1, 1 - (die.celsius(now) - start()) / Specs.DERATING_BAND.typ()));
        return share;
    }

    boolean isDerating() {
        return share < 1;
    }

    /** When to look again, once the die has its new heat. */
    long next(long now) {
        double band = Specs.DERATING_BAND.typ();
        double floor = Specs.DERATING_FLOOR.typ();
        if (share == 1 || share == floor) {
            return Math.min(tset.next(), die.whenPast(start() + (share == 1 ? 0 : band * (1 - floor))));
        }
        // Within the band the current feeds back on the heat, and steps this short keep that loop from ringing.
        double gain = die.finalRise() / share / band;
        return Math.min(
                tset.next(),
                die.settle(now, SETTLED_CELSIUS) ? Nanos.NEVER : now + Nanos.of(Die.SECONDS / (2 * (1 + gain))));
    }

    private double start() {
        return Specs.DERATING_START.extended(tset.mean(volts -> volts));
    }

    @Override
    public void state(Tape tape) {
        tset.state(tape);
        share = tape.real(share);
    }
}
