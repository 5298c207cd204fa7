package dev.blemu.core.chip.max17061;

import dev.blemu.core.chip.StringState;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.FaultTimer;
import dev.blemu.core.physics.LedChannel;
import dev.blemu.core.physics.LedString;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Wave;
import java.util.Optional;

/** One FB pin: its current source, its start-up test, and its open and short detection. */
final class Sink implements Stateful {
    private final LedChannel channel;
    private final Optional<LedString> leds;
    private final Tolerances tolerances;
    private final FaultTimer openTimer;
    private final FaultTimer shortTimer;
    private StringState verdict;

    Sink(LedChannel channel, Optional<LedString> leds, Tolerances tolerances) {
        this.channel = channel;
        this.leds = leds;
        this.tolerances = tolerances;
        this.openTimer = new FaultTimer(Specs.OPEN_TIMER.nanos(tolerances));
        this.shortTimer = new FaultTimer(Specs.SHORT_TIMER.nanos(tolerances));
        this.verdict = leds.isPresent() ? StringState.OK : StringState.UNUSED;
    }

    StringState verdict() {
        return verdict;
    }

    boolean isFaulted() {
        return verdict == StringState.OPEN || verdict == StringState.SHORT;
    }

    /** False for a pin tied to VCC. */
    boolean hasString() {
        return leds.isPresent();
    }

    LedChannel channel() {
        return channel;
    }

    void connect(Damage.StringDamage damage) {
        leds.ifPresent(string -> channel.connect(string, damage));
    }

    void forget() {
        verdict = hasString() ? StringState.OK : StringState.UNUSED;
    }

    /**
     * The first diagnostic phase. It sees the output at rest: charge left from an earlier run is assumed to be drained
     * by the phase's fast discharge, or no quick restart could work.
     */
    void test(double restVolts, double shortVolts) {
        if (hasString()) {
            verdict = tested(channel.pinVoltsDrawing(restVolts, Specs.TEST_CURRENT.typ()), shortVolts);
        }
    }

    /** What the first diagnostic phase makes of a pin at this voltage. */
    static StringState tested(double volts, double shortVolts) {
        return volts > shortVolts
                ? StringState.SHORT
                : volts > Specs.UNUSED_THRESHOLD.typ() ? StringState.UNUSED : StringState.OK;
    }

    /** Disables the string if one of its timers has run out. */
    void judge(long now) {
        if (openTimer.hasExpired(now) || shortTimer.hasExpired(now)) {
            verdict = openTimer.hasExpired(now) ? StringState.OPEN : StringState.SHORT;
        }
    }

    void drive(double amps, double duty) {
        if (verdict == StringState.OK && duty > 0) {
            channel.sink(amps, Specs.SINK_OHMS.at(tolerances), duty);
        } else {
            channel.off();
        }
    }

    /** Whether the sink is on, and its pin under the open threshold. */
    boolean isLow(double vout) {
        return channel.isOn() && channel.pinVolts(vout) < Specs.OPEN_THRESHOLD.at(tolerances);
    }

    boolean passesNothing(double vout) {
        return channel.pinVoltsDrawing(vout, LedChannel.LEAK_AMPS) == 0;
    }

    /** Times a {@code low} pin while {@code gate} is high, and says when the timer would run out. */
    long watchOpen(long now, boolean low, Wave gate) {
        return openTimer.watch(now, low, gate);
    }

    /** Times a short while the string is lit, and says when the timer would run out. */
    long watchShort(long now, boolean armed, double vout, double shortVolts, Wave dpwm) {
        return shortTimer.watch(
                now,
                armed && verdict == StringState.OK && channel.pinVolts(vout) > shortVolts,
                dpwm.blanked(Specs.SHORT_BLANKING.nanos(tolerances)));
    }

    @Override
    public void state(Tape tape) {
        openTimer.state(tape);
        shortTimer.state(tape);
        verdict = tape.value(verdict);
    }
}
