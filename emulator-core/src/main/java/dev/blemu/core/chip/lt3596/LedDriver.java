package dev.blemu.core.chip.lt3596;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.chip.StringState;
import dev.blemu.core.physics.Channel;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.FaultTimer;
import dev.blemu.core.physics.LedString;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.LogicInput;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.spec.Spec;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** One channel: its ISET, CTRL and PWM pins, its sink, and its open and short comparators, neither of which latches. */
final class LedDriver implements Stateful {
    /** While the output climbs, a low pin is looked at again this often. */
    private static final long CLIMB_CHECK = 10 * Nanos.MICROSECOND;

    private final int index;
    private final Channel channel;
    private final Optional<LedString> leds;
    private final Tolerances tolerances;
    private final Input iset;
    private final Tap isetTap;
    private final Tap ctrl;
    private final Input pwmPin;
    private final LogicInput pwm;
    private final FaultTimer openTimer;
    private double fullScaleAmps;
    private boolean low;
    private boolean open;
    private boolean shorted;
    private StringState verdict;

    /** {@code taps} gives the chip's view of a dimming pin. */
    LedDriver(int index, Channel channel, ChipConfig config, ChipContext context, Function<Pin, Tap> taps) {
        this.index = index;
        this.channel = channel;
        leds = config.strings().get(index);
        tolerances = context.tolerances();
        iset = context.input(Lt3596Type.ISET.get(index));
        isetTap = new Tap(iset);
        ctrl = taps.apply(Lt3596Type.CTRL.get(index));
        pwmPin = context.input(Lt3596Type.PWM.get(index));
        pwm = new LogicInput(taps.apply(Lt3596Type.PWM.get(index)), Specs.LOGIC_LOW.typ(), Specs.LOGIC_HIGH.typ());
        openTimer = new FaultTimer(Specs.OPEN_DELAY.nanos(tolerances));
        verdict = leds.isPresent() ? StringState.OK : StringState.UNUSED;
    }

    /**
     * What a CTRL pin or CTRLM leaves of the current. It is the voltage over 1 V; a part that needs more than 1 V for its
     * full current leaves that line as far below 1 V.
     */
    static double dimming(Tap ctrl, Tolerances tolerances) {
        double full = Specs.CTRL_FULL.at(tolerances) / Specs.CTRL_FULL.typ();
        return ctrl.mean(volts -> {
            double linear = volts / Specs.CTRL_FULL.typ();
            return Math.max(0, Math.min(1, Math.min(linear, 1 - (full - linear) / 2)));
        });
    }

    /**
     * Sets the sink, and disables it if its pin shows a short.
     *
     * @param share what CTRLM and the temperature leave of the current; 0 while the chip is off
     * @param armed false until soft-start is over
     * @return when to look again
     */
    long drive(long now, Damage.StringDamage damage, double share, boolean armed, double vout) {
        isetTap.sample(now);
        ctrl.sample(now);
        double duty = pwm.sample(now);
        fullScaleAmps = fullScaleAmps(index, iset, now, tolerances);
        double amps = fullScaleAmps * dimming(ctrl, tolerances) * share;
        leds.ifPresent(string -> channel.connect(string, damage));
        channel.sink(amps, Specs.SINK_OHMS.typ(), duty);
        // The pin is judged as it is whenever the string conducts, so a channel that a short has disabled finds its way
        // back.
        boolean watched = armed && amps > 0;
        double volts = channel.pinVolts(vout);
        low = watched && volts < Specs.OPEN_THRESHOLD.at(tolerances);
        shorted = watched
                && !low
                && (volts > Specs.SHORT_THRESHOLD.at(tolerances) || vout - volts < Specs.SHORT_MARGIN.at(tolerances));
        if (shorted) {
            channel.sink(amps, Specs.SINK_OHMS.typ(), 0);
        }
        return Nanos.first(isetTap.next(), ctrl.next(), pwm.next());
    }

    /**
     * Judges the string once the converter has its plan, and says when to look again.
     *
     * @param climbing whether the output is still on its way up, so that a low pin may yet get its voltage
     */
    long judge(long now, boolean climbing) {
        long expiry = openTimer.watch(now, low, Wave.ALWAYS);
        boolean overdue = openTimer.hasExpired(now);
        open = overdue && (open || !climbing);
        boolean unused = leds.isEmpty() && pwm.share() == 0 && !isPulsing(now);
        verdict = open && !unused
                ? StringState.OPEN
                : shorted ? StringState.SHORT : leds.isPresent() ? StringState.OK : StringState.UNUSED;
        return overdue && !open ? now + CLIMB_CHECK : expiry;
    }

    private boolean isPulsing(long now) {
        return pwmPin.effective(now) instanceof Drive.Pwm wave && wave.wave().hasEdges();
    }

    /** A string's fault is reported only while its PWM pin is high. */
    boolean pullsFault() {
        return (open || shorted) && pwm.isHigh();
    }

    /** Whether its pin is low, and has not been so for long enough to count as open. */
    boolean isInDoubt() {
        return low && !open;
    }

    boolean isPwmHigh() {
        return pwm.isHigh();
    }

    static double fullScaleAmps(int index, Input iset, long now, Tolerances tolerances) {
        Spec product = Specs.ISET_PRODUCT;
        double volts = product.clamp(product.at(tolerances) * tolerances.mismatch(Specs.MATCHING, index));
        return Math.min(Specs.MOST_CURRENT.typ(), volts / iset.strapOhms(now, Specs.ISET_VOLTAGE.typ()));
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
        List.of(isetTap, ctrl, pwm, openTimer).forEach(part -> part.state(tape));
        fullScaleAmps = tape.real(fullScaleAmps);
        low = tape.value(low);
        open = tape.value(open);
        shorted = tape.value(shorted);
        verdict = tape.value(verdict);
    }
}
