package dev.blemu.core.chip.max17061;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.physics.Converter;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.FaultTimer;
import dev.blemu.core.physics.Loop;
import dev.blemu.core.physics.PowerStage;
import dev.blemu.core.physics.PowerSwitch;
import dev.blemu.core.physics.SoftStart;
import dev.blemu.core.physics.Threshold;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;

/** The step-up converter with its soft-start, its OV pin and its overcurrent timer. */
final class Boost implements Stateful {
    private final Tolerances tolerances;
    private final PowerStage stage;
    private final Input ov;
    private final Tap ovTap;
    private final double divider;
    private final SoftStart softStart;
    private final FaultTimer overcurrent;
    private final FaultTimer globalFail;
    private final Threshold forcedOv;
    private long unwound = Nanos.NEVER;

    /** Whether a fault of the converter has drained the output of a running chip, and it has not come back up yet. */
    private boolean drained;

    Boost(ChipConfig config, ChipContext context) {
        tolerances = context.tolerances();
        divider = divider(config);
        stage = new PowerStage(
                converter(config, tolerances),
                config.capacitor(),
                new Loop(Specs.LOOP_TIME.typ(), Loop.OverVoltage.AVERAGED),
                Max17061Type.CHANNELS,
                Specs.OPEN_THRESHOLD.at(tolerances),
                Specs.SHORT_THRESHOLD.at(tolerances));
        stage.bleed(dividerOhms(config));
        stage.rateAt(ratedVolts(tolerances));
        ov = context.input(Max17061Type.OV);
        ov.whenUndriven(time -> stage.vout(time) * divider);
        ovTap = new Tap(ov);
        softStart = new SoftStart(Specs.SOFT_START.nanos(tolerances));
        overcurrent = new FaultTimer(Specs.OVERCURRENT_TIMER.nanos(tolerances));
        globalFail = new FaultTimer(Specs.GLOBAL_FAIL_TIMER.nanos(tolerances));
        forcedOv = new Threshold(releaseVolts(), Specs.OV_THRESHOLD.at(tolerances));
    }

    static Converter converter(ChipConfig config, Tolerances tolerances) {
        PowerSwitch power = new PowerSwitch(
                Specs.SWITCH_OHMS.at(tolerances),
                Specs.CURRENT_LIMIT.at(tolerances),
                Specs.CURRENT_LIMIT_DUTY.typ(),
                Specs.CURRENT_LIMIT_SLOPE.typ(),
                Specs.MAX_DUTY.at(tolerances),
                Specs.MIN_ON_TIME.typ(),
                0,
                Specs.EDGE_TIME.typ(),
                Specs.PIN_RATING.typ());
        return config.converter(Converter.Topology.BOOST, power);
    }

    /**
     * The output past which the pins count as overstressed. The data sheet's own divider trips a little above their 45 V
     * rating, and is given the benefit of the doubt.
     */
    static double ratedVolts(Tolerances tolerances) {
        return Math.max(Specs.PIN_RATING.typ(), Specs.OV_THRESHOLD.at(tolerances) * Specs.EXAMPLE_DIVIDER.typ() + 1e-3);
    }

    static double dividerOhms(ChipConfig config) {
        return config.value(Max17061Type.OV_TOP) + config.value(Max17061Type.OV_BOTTOM);
    }

    /** The share of the output that reaches OV. */
    static double divider(ChipConfig config) {
        return config.value(Max17061Type.OV_BOTTOM) / dividerOhms(config);
    }

    PowerStage stage() {
        return stage;
    }

    SoftStart softStart() {
        return softStart;
    }

    /** The start-up check for an open diode. A supply that has just stepped up fills the output before the chip can look. */
    boolean isOvLow(long now) {
        double filled = ov.drive() instanceof Drive.Open ? stage.restVolts() * divider : 0;
        return Math.max(ov.at(now), filled) < Specs.OV_UNDERVOLTAGE.at(tolerances);
    }

    /** The string that drove the output up through soft-start is disabled. The loop takes a moment to let the output go. */
    void unwind(long now) {
        unwound = now + Specs.UNWIND_TIME.nanos(tolerances);
    }

    boolean isUnwinding() {
        return unwound != Nanos.NEVER;
    }

    /** Whether the output is coming back up after a brief fault. Until it has, a low FB pin does not show an open. */
    boolean isRecharging(Damage damage) {
        return drained && !damage.toConverter();
    }

    /** Whether a running chip has seen OV under its undervoltage threshold for long enough to stop. */
    boolean hasFailed(long now) {
        return globalFail.hasExpired(now);
    }

    boolean hasOvercurrent(long now) {
        return overcurrent.hasExpired(now);
    }

    /**
     * Runs the converter as {@code state} calls for, once the sinks are set, and says when it next needs an update. It
     * pauses with the LEDs, except while a fault moves the output between their pulses too.
     */
    long update(long now, State state, Straps straps, Wave dpwm, Damage damage) {
        ovTap.sample(now);
        boolean forced = !(ov.drive() instanceof Drive.Open);
        boolean held = forcedOv.compare(forced ? ovTap.value() : 0);
        Loop loop = stage.loop();
        loop.protect(
                forced ? Double.POSITIVE_INFINITY : Specs.OV_THRESHOLD.at(tolerances) / divider,
                forced ? Double.POSITIVE_INFINITY : releaseVolts() / divider);
        unwound = state == State.RUNNING && now < unwound ? unwound : Nanos.NEVER;
        loop.regulate(
                isUnwinding() ? Double.POSITIVE_INFINITY : straps.headroomVolts(),
                isUnwinding() ? stage.vout(now) : Double.POSITIVE_INFINITY);
        if (state != State.SOFT_START) {
            softStart.end();
        }
        if (state.isSwitching() && !held) {
            loop.run(straps.switchHertz(), softStart.share(now));
        } else {
            loop.stop();
        }
        double chipAmps = (state.isActive() ? Specs.ACTIVE_CURRENT : Specs.SHUTDOWN_CURRENT).at(tolerances);
        boolean broken = damage.toConverter();
        Wave pauses = damage.groundsAString() ? Wave.ALWAYS : dpwm;
        drained = state == State.RUNNING && (drained || broken);
        long next = stage.plan(broken || drained ? Wave.ALWAYS : pauses, chipAmps);
        if (isRecharging(damage) && !stage.isRising()) {
            drained = false;
            next = stage.plan(pauses, chipAmps);
        }
        Wave gate = broken ? Wave.ALWAYS : dpwm;
        long latch = overcurrent.watch(
                now, state == State.RUNNING && (!isUnwinding() || damage.toConverter()) && stage.isOverloaded(), gate);
        long fail = globalFail.watch(
                now, state == State.RUNNING && ov.at(now) < Specs.OV_UNDERVOLTAGE.at(tolerances), Wave.ALWAYS);
        return Nanos.first(next, latch, fail, unwound, ovTap.next(), softStart.nextStair(now));
    }

    private double releaseVolts() {
        return Specs.OV_THRESHOLD.at(tolerances) - Specs.OV_HYSTERESIS.typ();
    }

    @Override
    public void state(Tape tape) {
        stage.state(tape);
        ovTap.state(tape);
        softStart.state(tape);
        overcurrent.state(tape);
        globalFail.state(tape);
        forcedOv.state(tape);
        unwound = tape.time(unwound);
        drained = tape.value(drained);
    }
}
