package dev.blemu.core.chip.maxim;

import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.physics.FaultTimer;
import dev.blemu.core.physics.Threshold;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.LogicInput;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The CTRL, EN1 and EN2 pins: whether the LEDs are wanted, which of them, and at what voltage on CS. */
final class Controls implements Stateful {
    /** PWM with this many periods in the filter's time constant leaves a ripple of 3 % at most, which is left out. */
    private static final int SMOOTH_PERIODS = 32;

    private final Variant variant;
    private final Tolerances tolerances;
    private final Input ctrlPin;
    private final long delay;
    private final long smoothPeriod;
    private final Tap ctrl;
    private final Threshold dualMode;
    private final FaultTimer lowTimer;
    private final List<LogicInput> enables;
    private boolean enabled;

    /** {@code running} says whether soft-start is over. Until it is, PWM on CTRL is only a duty. */
    Controls(Variant variant, ChipContext context, double filterSeconds, BooleanSupplier running) {
        this.variant = variant;
        tolerances = context.tolerances();
        ctrlPin = context.input(variant.ctrl());
        delay = variant.shutdown()
                .map(shutdown -> shutdown.delay().nanos(tolerances))
                .orElse(Nanos.NEVER);
        smoothPeriod = Nanos.of(filterSeconds / SMOOTH_PERIODS);
        ctrl = new Tap(ctrlPin, wave -> isDimming(wave) && !(running.getAsBoolean() && ripples(wave)));
        lowTimer = new FaultTimer(delay);
        dualMode = variant.shutdown()
                .map(shutdown -> shutdown.comparator(tolerances))
                .orElseGet(() -> new Threshold(0, 0));
        enables = (variant.shutdown().isPresent() ? List.<Pin>of() : Max1582.ENABLES)
                .stream()
                        .map(pin -> new LogicInput(
                                new Tap(context.input(pin)), Max1582.LOGIC_LOW.typ(), Max1582.LOGIC_HIGH.typ()))
                        .toList();
    }

    /** A low time that outlasts the delay shuts the part down each cycle, which no average can show. */
    private boolean isDimming(Wave wave) {
        return Tap.isUnseen(wave) && wave.period() - wave.high() < delay;
    }

    private boolean ripples(Wave wave) {
        return wave.period() > smoothPeriod;
    }

    /** Whether {@code wave} on {@code input} dims the LEDs, and is slow enough for the filter to leave a ripple. */
    boolean leavesRipple(Input input, Wave wave) {
        return input.equals(ctrlPin) && isDimming(wave) && ripples(wave);
    }

    /** Reads the pins, and says when to read them again. */
    long sample(long now) {
        ctrl.sample(now);
        if (enables.isEmpty()) {
            boolean wasHigh = dualMode.isAbove();
            boolean high = dualMode.compare(ctrl.held());
            if (wasHigh && !high) {
                // The delay runs from CTRL's last fall, which fast PWM may have made before this update.
                lowTimer.backdate(now, ctrl.unseenLowNanos());
            }
            enabled = high || (enabled && !lowTimer.hasExpired(now));
            return Math.min(ctrl.next(), lowTimer.watch(now, enabled && !high, Wave.ALWAYS));
        }
        enabled = enables.get(0).sample(now) + enables.get(1).sample(now) > 0;
        return Nanos.first(ctrl.next(), enables.get(0).next(), enables.get(1).next());
    }

    boolean isEnabled() {
        return enabled;
    }

    /** Whether a display's switch is closed. In shutdown both are open. */
    boolean isBypassed(int part) {
        return enabled && !enables.isEmpty() && !enables.get(part).isHigh();
    }

    /** The voltage wanted at CS. PWM is clamped first and averaged after. */
    double referenceVolts(double celsius) {
        double clamp = variant.clampVolts(celsius, tolerances);
        return ctrl.mean(
                volts -> Math.min(clamp, Math.max(0, volts) * variant.ctrlGain().at(tolerances)));
    }

    @Override
    public void state(Tape tape) {
        List.of(ctrl, dualMode, lowTimer).forEach(part -> part.state(tape));
        enables.forEach(enable -> enable.state(tape));
        enabled = tape.value(enabled);
    }
}
