package dev.blemu.core.chip.max17061;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.physics.Lag;
import dev.blemu.core.signal.LogicInput;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;

/** Dimming control: PWMI through its filter and converter, the mode's multiplexers, and the DPWM generator. */
final class Dimmer implements Stateful {
    private static final int FULL = 255;
    /** The converter rounds a tenth of a step early, which keeps round duties such as 50 % off a code boundary. */
    private static final double ROUNDING = 0.6;

    private final LogicInput pwmi;
    private final Lag filter;
    private final double floor;
    private final double errorSteps;
    private final boolean linear;
    private final boolean presets;
    private Mode mode = Mode.DPST;
    private boolean active;
    private int level;
    private double duty;
    private Wave dpwm = Wave.ALWAYS;

    Dimmer(ChipConfig config, ChipContext context) {
        double seconds = Specs.FILTER_OHMS.at(context.tolerances()) * config.value(Max17061Type.PWMO_CAPACITOR);
        // Ripple is left out at the frequencies that the chip is meant for, and wherever it is under a step.
        long fast = Math.max(Nanos.of(4 * seconds / FULL), Nanos.of(1 / Specs.PWMI_FREQUENCY.min()));
        pwmi = new LogicInput(
                new Tap(context.input(Max17061Type.PWMI), wave -> wave.period() <= fast),
                Specs.LOGIC_LOW.typ(),
                Specs.LOGIC_HIGH.typ());
        filter = new Lag(seconds);
        floor = Specs.DUTY_FLOOR.at(context.tolerances());
        // The stated accuracy includes the rounding.
        errorSteps = Specs.PWMI_ERROR.at(context.tolerances()) * (1 - ROUNDING / Specs.PWMI_ERROR.max());
        linear = context.isFlipped(Max17061Type.DUTY_LAW);
        presets = !context.isFlipped(Max17061Type.DPST_START);
    }

    /** Works out the duty from {@code now} on, and says when it may next change. */
    long update(long now, State state, Registers registers, double dpwmHertz) {
        double share = pwmi.sample(now);
        filter.aim(now, state.isActive() ? share : 0);
        boolean dpst = state.isActive() && registers.mode() == Mode.DPST;
        boolean wasDpst = active && mode == Mode.DPST;
        if (dpst && !wasDpst) {
            filter.force(now, presets ? 1 : share);
        } else if (wasDpst && !dpst) {
            // The preset is DPST's alone, and must not show in the mode that follows.
            filter.force(now, share);
        }
        active = state.isActive();
        mode = registers.mode();
        int code = (int) Math.max(0, Math.min(FULL, filter.at(now) * FULL + ROUNDING + errorSteps));
        int written = mode == Mode.PWM ? FULL : registers.brightness();
        int input = mode == Mode.SMBUS ? FULL : code;
        level = (written * input + FULL / 2) / FULL;
        double wanted = linear ? (floor + (1 - floor) * written / FULL) * input / FULL : level / (double) FULL;
        duty = state.isSwitching() ? Math.min(1, Math.max(floor, wanted)) : 0;
        dpwm = state == State.RUNNING ? Wave.of(now - dpwm.phase(now), dpwmHertz, duty) : Wave.ALWAYS;

        double lowest = code - ROUNDING - errorSteps;
        long nextCode = Math.min(
                code == 0 ? Nanos.NEVER : filter.whenPast(lowest / FULL),
                code == FULL ? Nanos.NEVER : filter.whenPast((lowest + 1) / FULL));
        return Math.min(pwmi.next(), nextCode);
    }

    Mode mode() {
        return mode;
    }

    /** The level in force as a code, before the floor. */
    int level() {
        return level;
    }

    double duty() {
        return duty;
    }

    /** The wave that chops the LED current. It starts high when soft-start ends. */
    Wave dpwm() {
        return dpwm;
    }

    /** The filtered duty of PWMI. */
    double filtered(long now) {
        return filter.at(now);
    }

    boolean isInputIdle() {
        return pwmi.share() == 0 && pwmi.next() == Nanos.NEVER;
    }

    @Override
    public void state(Tape tape) {
        pwmi.state(tape);

        filter.state(tape);
        mode = tape.value(mode);
        active = tape.value(active);
        level = tape.value(level);
        duty = tape.real(duty);
        dpwm = tape.wave(dpwm);
    }
}
