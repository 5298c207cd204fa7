package dev.blemu.core.chip.maxim;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.chip.Meter;
import dev.blemu.core.chip.Rating;
import dev.blemu.core.chip.StageProbes;
import dev.blemu.core.chip.Surroundings;
import dev.blemu.core.chip.dimming.Dimmable;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.Die;
import dev.blemu.core.physics.Loop;
import dev.blemu.core.physics.PowerStage;
import dev.blemu.core.physics.SoftStart;
import dev.blemu.core.physics.Staircase;
import dev.blemu.core.physics.Threshold;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;

/** The control logic that the family shares: UVLO, soft-start from COMP, current regulation and the over-voltage hiccup. */
final class MaximBoost implements Dimmable {
    /** The reference has arrived once it is this close. */
    private static final double SETTLED_VOLTS = 2e-5;
    /** Soft-start is over once CS has this share of its reference. */
    private static final double IN_REGULATION = 0.99;

    enum State {
        OFF,
        UNDERVOLTAGE,
        SOFT_START,
        RUNNING,
        /** Not switching, until the output has fallen to the release level. */
        OVERVOLTAGE,
        /** Waiting to cool down, on a part that has this protection. */
        THERMAL_SHUTDOWN;

        boolean isSwitching() {
            return this == SOFT_START || this == RUNNING;
        }
    }

    private final Variant variant;
    private final Tolerances tolerances;
    private final Surroundings around;
    private final Controls controls;
    private final Threshold uvlo;
    private final PowerStage stage;
    private final Chain chain;
    private final Optional<Threshold> heat;
    private final Staircase reference;
    private final PulseTrim trim;
    private final SoftStart softStart;
    private final long deadTime;
    private final Optional<BiasRails> rails;
    private State state = State.OFF;

    MaximBoost(Variant variant, ChipConfig config, ChipContext context) {
        this.variant = variant;
        tolerances = context.tolerances();
        around = new Surroundings(config, context);
        double comp = config.value(Family.COMP_CAPACITOR);
        double filterSeconds = comp / variant.power().transconductance().at(tolerances);
        controls = new Controls(variant, context, filterSeconds, () -> state == State.RUNNING);
        heat = variant.thermal()
                .map(specs -> new Threshold(
                        specs.threshold().typ() - specs.hysteresis().typ(),
                        specs.threshold().typ()));
        Variant.Limits limits = variant.limits();
        uvlo = limits.uvlo(tolerances);

        Variant.Power power = variant.power();
        Loop loop = new Loop(Family.LOOP_TIME.typ(), Loop.OverVoltage.LOCKOUT);
        loop.protect(
                limits.ovlo().at(tolerances),
                limits.ovlo().at(tolerances) - limits.ovloHysteresis().typ());
        stage = new PowerStage(variant.converter(config, tolerances), config.capacitor(), loop, 1);
        chain = new Chain(stage.channel(0), config);
        chain.connect(part -> false, Damage.NONE);
        stage.rest(context.input(variant.supply()).at(0));

        reference = new Staircase(filterSeconds, SETTLED_VOLTS);
        trim = new PulseTrim(filterSeconds);
        double secondsPerVolt = comp / power.softStart().at(tolerances);
        deadTime = Nanos.of(Family.COMP_SWITCHING.typ() * secondsPerVolt);
        softStart = new SoftStart(Nanos.of((Family.COMP_FULL.typ() - Family.COMP_SWITCHING.typ()) * secondsPerVolt));
        rails = variant.bias().map(specs -> new BiasRails(specs, context));
    }

    @Override
    public long update(long now, Damage damage) {
        trim.observe(stage.since(), now, reference.level(), time -> chain.csVolts(stage.vout(time)));
        around.sample(now);
        stage.advance(now, around.supplyVolts(), damage);
        boolean supplied = uvlo.compare(around.supplyVolts());
        boolean hot = heat.isPresent() && heat.get().compare(around.die().celsius(now));
        long next = controls.sample(now);
        chain.connect(part -> supplied && controls.isBypassed(part), damage);
        // The data sheets' tables give the derating against the ambient, and put the die very close to it.
        double wanted = controls.referenceVolts(around.ambientCelsius());
        boolean wasRunning = state == State.RUNNING;
        step(now, supplied, hot, wanted);
        if (wasRunning != (state == State.RUNNING)) {
            // Only a running chip follows the edges of PWM.
            next = controls.sample(now);
            wanted = controls.referenceVolts(around.ambientCelsius());
        }
        if (state == State.RUNNING) {
            next = Math.min(next, reference.aim(now, wanted));
        } else {
            reference.force(now, wanted);
        }
        next = Math.min(next, trim.update(now, state == State.RUNNING, wanted > 0));
        // No trim takes CS past its clamp.
        double trimmed = Math.min(
                reference.level() * trim.gain(),
                Math.max(reference.level(), variant.clampVolts(around.ambientCelsius(), tolerances)));
        stage.loop().regulate(chain.pinVoltsFor(trimmed), Double.POSITIVE_INFINITY);
        if (state.isSwitching() && reference.level() > 0) {
            stage.loop().run(variant.power().frequency().at(tolerances), softStart.share(now));
        } else {
            stage.loop().stop();
        }
        next = Math.min(
                next, rails.map(each -> each.update(now, supplied && !hot)).orElse(Nanos.NEVER));
        boolean awake = controls.isEnabled() && supplied;
        stage.bleed(awake ? variant.limits().outOhms(tolerances) : Double.POSITIVE_INFINITY);
        next = Math.min(next, stage.plan(Wave.ALWAYS, chipAmps(awake)));
        around.heat(now, stage);
        for (double level : thermalLevels(now)) {
            next = Math.min(next, around.die().whenPast(level));
        }
        return Nanos.first(next, around.next(), softStart.nextStair(now));
    }

    private void step(long now, boolean supplied, boolean hot, double wanted) {
        if (!controls.isEnabled() || !supplied) {
            state = controls.isEnabled() ? State.UNDERVOLTAGE : State.OFF;
        } else if (hot) {
            state = State.THERMAL_SHUTDOWN;
        } else if (stage.loop().isTripped()) {
            state = State.OVERVOLTAGE;
        } else if (!state.isSwitching()) {
            // Assumed: after a trip the ramp starts at once, which keeps the hiccup between the two stated levels.
            softStart.begin(state == State.OVERVOLTAGE ? now : now + deadTime);
            state = State.SOFT_START;
        } else if (softStart.isOver(now)
                || (softStart.share(now) > 0
                        && wanted > 0
                        && chain.csVolts(stage.vout(now)) >= IN_REGULATION * wanted)) {
            state = State.RUNNING;
        }
        if (state != State.SOFT_START) {
            softStart.end();
        }
    }

    private double chipAmps(boolean awake) {
        double amps = (awake ? variant.power().activeCurrent().at(tolerances) : 0)
                + rails.map(BiasRails::amps).orElse(0.0);
        return amps > 0 ? amps : variant.power().shutdownCurrent().at(tolerances);
    }

    @Override
    public List<Probe> probes(Meter meter) {
        // The data sheets promise a DC current under PWM, so every probe shows the mean.
        List<Probe> probes = new ArrayList<>(List.of(
                Probe.word("state", "What the LED driver is doing", () -> state),
                StageProbes.light(
                        meter.mean(now -> chain.light(stage.vout(now), variant.fullScaleVolts(tolerances))))));
        rails.ifPresent(each -> probes.addAll(each.probes()));
        probes.addAll(StageProbes.converter(meter.mean(stage::vout), meter::measure, meter::dieCelsius));
        LongToDoubleFunction cs = meter.mean(now -> chain.csVolts(stage.vout(now)));
        IntStream.range(0, chain.parts())
                .forEach(part -> probes.addAll(
                        StageProbes.string(part, meter.mean(now -> chain.amps(part, stage.vout(now))), cs)));
        return probes;
    }

    /** The over-voltage lockout keeps the output within its own rating. */
    @Override
    public List<Rating> ratings() {
        Rating die = Rating.ofDie(
                around.die(), Family.JUNCTION.typ(), () -> state != State.OFF && state != State.THERMAL_SHUTDOWN);
        // Switching the main display off puts the charged output on OUT2 for microseconds, as the data sheet intends.
        Rating tap = new Rating(
                "OUT2",
                Unit.VOLT,
                Max1582.OUT2_RATING.typ(),
                now -> stage.isFalling() ? 0 : chain.tapVolts(stage.vout(now)));
        // It does the same to CS, so a chain of two parts is judged only while it has a fault.
        Rating cs = new Rating(
                "CS, measured from the supply,",
                Unit.VOLT,
                variant.limits().csOverSupply().typ(),
                now -> chain.parts() == 1 || stage.isDamaged()
                        ? chain.csVolts(stage.vout(now)) - around.supplyVolts()
                        : 0);
        Rating lx = Rating.ofSwitch(stage, variant.limits().outputRating().typ());
        return chain.parts() == 1 ? List.of(die, cs, lx) : List.of(die, cs, lx, tap);
    }

    @Override
    public boolean isDimming(Input input, Wave wave) {
        return state == State.RUNNING && controls.leavesRipple(input, wave);
    }

    @Override
    public boolean isSteady() {
        return rails.map(BiasRails::isSteady).orElse(true);
    }

    @Override
    public double[] thermalLevels(long now) {
        return heat.isPresent()
                ? new double[] {Family.JUNCTION.typ(), heat.get().nextLevel()}
                : new double[] {Family.JUNCTION.typ()};
    }

    @Override
    public PowerStage stage() {
        return stage;
    }

    @Override
    public Die die() {
        return around.die();
    }

    @Override
    public void state(Tape tape) {
        List.of(around, controls, uvlo, stage, chain, reference, trim, softStart)
                .forEach(part -> part.state(tape));
        rails.ifPresent(each -> each.state(tape));
        heat.ifPresent(each -> each.state(tape));
        state = tape.value(state);
    }
}
