package dev.blemu.core.chip.maxim;

import dev.blemu.core.chip.Chip;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.StageProbes;
import dev.blemu.core.chip.Surroundings;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.Lag;
import dev.blemu.core.physics.Loop;
import dev.blemu.core.physics.PowerStage;
import dev.blemu.core.physics.SoftStart;
import dev.blemu.core.physics.Threshold;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The control logic that the family shares: UVLO, soft-start from COMP, current regulation and the over-voltage hiccup. */
final class MaximBoost implements Chip {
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
        OVERVOLTAGE;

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
    private final Lag reference;
    private final SoftStart softStart;
    private final long deadTime;
    private final Optional<BiasRails> rails;
    private State state = State.OFF;

    MaximBoost(Variant variant, ChipConfig config, ChipContext context) {
        this.variant = variant;
        tolerances = context.tolerances();
        around = new Surroundings(config, context);
        controls = new Controls(variant, context);
        Variant.Limits limits = variant.limits();
        uvlo = limits.uvlo(tolerances);

        Variant.Power power = variant.power();
        Loop loop = new Loop(Family.LOOP_TIME.typ(), Loop.OverVoltage.LOCKOUT);
        loop.protect(
                limits.ovlo().at(tolerances),
                limits.ovlo().at(tolerances) - limits.ovloHysteresis().typ());
        stage = new PowerStage(
                variant.converter(config, tolerances), config.value(Component.OUTPUT_CAPACITOR), loop, 1);
        chain = new Chain(stage.channel(0), config);
        chain.connect(part -> false, Damage.NONE);
        stage.rest(context.input(variant.supply()).at(0));

        double comp = config.value(Family.COMP_CAPACITOR);
        reference = new Lag(comp / power.transconductance().at(tolerances));
        double secondsPerVolt = comp / power.softStart().at(tolerances);
        deadTime = Nanos.of(Family.COMP_SWITCHING.typ() * secondsPerVolt);
        softStart = new SoftStart(Nanos.of((Family.COMP_FULL.typ() - Family.COMP_SWITCHING.typ()) * secondsPerVolt));
        rails = variant.bias().map(specs -> new BiasRails(specs, context));
    }

    @Override
    public long update(long now, Damage damage) {
        around.sample(now);
        stage.advance(now, around.supplyVolts(), damage);
        boolean supplied = uvlo.compare(around.supplyVolts());
        long next = Math.min(
                controls.sample(now),
                rails.map(each -> each.update(now, supplied)).orElse(Nanos.NEVER));
        chain.connect(part -> supplied && controls.isBypassed(part), damage);

        // The data sheets' tables give the derating against the ambient, and put the die very close to it.
        double wanted = controls.referenceVolts(around.ambientCelsius());
        step(now, supplied, wanted);
        reference.aim(now, wanted);
        if (state != State.RUNNING) {
            reference.force(now, wanted);
        }
        next = Math.min(next, reference.nextStair(now, SETTLED_VOLTS));

        stage.loop().regulate(chain.pinVoltsFor(reference.at(now)), Double.POSITIVE_INFINITY);
        if (state.isSwitching() && reference.at(now) > 0) {
            stage.loop().run(variant.power().frequency().at(tolerances), softStart.share(now));
        } else {
            stage.loop().stop();
        }
        boolean awake = state != State.OFF && supplied;
        stage.bleed(awake ? variant.limits().outOhms(tolerances) : Double.POSITIVE_INFINITY);
        next = Math.min(next, stage.plan(Wave.ALWAYS, chipAmps(awake)));
        around.heat(now, stage);
        return Nanos.first(next, around.next(), softStart.nextStair(now));
    }

    private void step(long now, boolean supplied, double wanted) {
        if (!controls.isEnabled() || !supplied) {
            state = controls.isEnabled() ? State.UNDERVOLTAGE : State.OFF;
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
    public List<Probe> probes() {
        List<Probe> probes = new ArrayList<>(List.of(
                Probe.word("state", "What the LED driver is doing", () -> state),
                StageProbes.light(now -> chain.light(stage.vout(now), variant.fullScaleVolts(tolerances)))));
        rails.ifPresent(each -> probes.addAll(each.probes()));
        probes.addAll(StageProbes.converter(stage, around.die()));
        IntStream.range(0, chain.parts())
                .forEach(part -> probes.addAll(StageProbes.string(
                        part, now -> chain.amps(part, stage.vout(now)), now -> chain.csVolts(stage.vout(now)))));
        return probes;
    }

    @Override
    public void state(Tape tape) {
        List.of(around, controls, uvlo, stage, chain, reference, softStart).forEach(part -> part.state(tape));
        rails.ifPresent(each -> each.state(tape));
        state = tape.value(state);
    }
}
