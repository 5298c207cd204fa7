package dev.blemu.core.chip.lt3596;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.chip.StringState;
import dev.blemu.core.physics.Channel;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.FaultTimer;
import dev.blemu.core.physics.LedString;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.LogicInput;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import java.util.List;
import java.util.Optional;

/** One channel: its ISET, CTRL and PWM pins, its sink, and its open and short comparators, neither of which latches. */
final class LedDriver implements Stateful {
    private final Channel channel;
    private final Optional<LedString> leds;
    private final Tolerances tolerances;
    private final Input iset;
    private final Tap isetTap;
    private final Tap ctrl;
    private final LogicInput pwm;
    /** The same pin edge by edge, which only FAULT needs, and only while there is a fault. */
    private final LogicInput pwmEdges;

    private final FaultTimer openTimer;
    private double fullScaleAmps;
    private StringState verdict;

    LedDriver(int index, Channel channel, ChipConfig config, ChipContext context) {
        this.channel = channel;
        leds = config.strings().get(index);
        tolerances = context.tolerances();
        iset = context.input(Lt3596Type.ISET.get(index));
        isetTap = new Tap(iset);
        ctrl = new Tap(context.input(Lt3596Type.CTRL.get(index)), Tap::isUnseen);
        Input gate = context.input(Lt3596Type.PWM.get(index));
        pwm = new LogicInput(new Tap(gate, Tap::isUnseen), Specs.LOGIC_LOW.typ(), Specs.LOGIC_HIGH.typ());
        pwmEdges = new LogicInput(new Tap(gate), Specs.LOGIC_LOW.typ(), Specs.LOGIC_HIGH.typ());
        openTimer = new FaultTimer(Specs.OPEN_DELAY.nanos(tolerances));
        verdict = leds.isPresent() ? StringState.OK : StringState.UNUSED;
    }

    /** What a CTRL pin or CTRLM leaves of the current. */
    static double dimming(Tap ctrl) {
        return ctrl.mean(volts -> Math.max(0, Math.min(1, volts / Specs.CTRL_FULL.typ())));
    }

    /**
     * Sets the sink and judges the string.
     *
     * @param share what CTRLM and the temperature leave of the current; 0 while the chip is off
     * @param armed false until soft-start is over
     * @return when to look again
     */
    long update(long now, Damage.StringDamage damage, double share, boolean armed, double vout) {
        isetTap.sample(now);
        ctrl.sample(now);
        double duty = pwm.sample(now);
        fullScaleAmps = fullScaleAmps(iset, now, tolerances);
        double amps = fullScaleAmps * dimming(ctrl) * share;
        leds.ifPresent(string -> channel.connect(string, damage));
        channel.sink(amps, Specs.SINK_OHMS.typ(), duty);

        // The pin is judged as it is whenever the string conducts, so a channel that a short has disabled finds its way
        // back.
        boolean watched = armed && amps > 0;
        double volts = channel.pinVolts(vout);
        boolean low = watched && volts < Specs.OPEN_THRESHOLD.at(tolerances);
        boolean open = low && openTimer.hasExpired(now);
        boolean shorted = watched
                && !low
                && (volts > Specs.SHORT_THRESHOLD.at(tolerances) || vout - volts < Specs.SHORT_MARGIN.at(tolerances));
        long opens = openTimer.watch(now, low, Wave.ALWAYS);
        verdict = open
                ? StringState.OPEN
                : shorted ? StringState.SHORT : leds.isPresent() ? StringState.OK : StringState.UNUSED;
        if (shorted) {
            channel.sink(amps, Specs.SINK_OHMS.typ(), 0);
        }
        if (open || shorted) {
            pwmEdges.sample(now);
        } else {
            pwmEdges.rest();
        }
        return Nanos.first(isetTap.next(), ctrl.next(), pwm.next(), pwmEdges.next(), open ? Nanos.NEVER : opens);
    }

    /** A string's fault is reported only while its PWM pin is high. */
    boolean pullsFault() {
        return pwmEdges.isHigh();
    }

    boolean isPwmHigh() {
        return pwm.isHigh();
    }

    static double fullScaleAmps(Input iset, long now, Tolerances tolerances) {
        return Math.min(
                Specs.MOST_CURRENT.typ(),
                Specs.ISET_PRODUCT.at(tolerances) / iset.strapOhms(now, Specs.ISET_VOLTAGE.typ()));
    }

    /** 0 for a channel with no LEDs. */
    double fullScaleAmps() {
        return leds.isPresent() ? fullScaleAmps : 0;
    }

    StringState verdict() {
        return verdict;
    }

    Channel channel() {
        return channel;
    }

    @Override
    public void state(Tape tape) {
        List.of(isetTap, ctrl, pwm, pwmEdges, openTimer).forEach(part -> part.state(tape));
        fullScaleAmps = tape.real(fullScaleAmps);
        verdict = tape.value(verdict);
    }
}
