package dev.blemu.core.chip.max17061;

import dev.blemu.core.bus.I2cTarget;
import dev.blemu.core.bus.SmbusTarget;
import dev.blemu.core.chip.Chip;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.chip.Rating;
import dev.blemu.core.chip.StageProbes;
import dev.blemu.core.chip.StringState;
import dev.blemu.core.chip.Surroundings;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.Die;
import dev.blemu.core.physics.PowerStage;
import dev.blemu.core.physics.Threshold;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The MAX17061's control logic: supply supervision, the start-up sequence, and the protections that end it. */
final class Max17061 implements Chip, Registers.View {
    private final ChipContext context;
    private final Tolerances tolerances;
    private final Surroundings around;
    private final Registers registers;
    private final SmbusTarget target;
    private final Regulator regulator;
    private final Straps straps;
    private final Dimmer dimmer;
    private final Boost boost;
    private final PowerStage stage;
    private final List<Sink> sinks;

    private final Threshold uvlo;
    private final Threshold heat;
    private State state = State.UNPOWERED;
    private long phaseEnd = Nanos.NEVER;
    /** Counted at each update, because drivers poll it. */
    private int faultedStrings;

    /** Whether the output is too high for a reason that is no short: an open string, or charge left from one. */
    private boolean overshooting;

    Max17061(ChipConfig config, ChipContext context) {
        this.context = context;
        tolerances = context.tolerances();
        around = new Surroundings(config, context);
        registers = new Registers(this, config, context);
        target = new SmbusTarget(registers, Specs.BUS_TIMING, context::isFlipped, context::warn);
        regulator = Regulator.of(config, tolerances);
        straps = new Straps(context, this::vcc, () -> state.isActive());
        dimmer = new Dimmer(config, context);
        boost = new Boost(config, context);
        stage = boost.stage();
        sinks = IntStream.range(0, Max17061Type.CHANNELS)
                .mapToObj(
                        index -> new Sink(stage.channel(index), config.strings().get(index), tolerances))
                .toList();

        uvlo = new Threshold(Specs.UVLO.at(tolerances) - Specs.UVLO_HYSTERESIS.typ(), Specs.UVLO.at(tolerances));
        heat = new Threshold(
                Specs.THERMAL_SHUTDOWN.typ() - Specs.THERMAL_HYSTERESIS.typ(), Specs.THERMAL_SHUTDOWN.typ());
        stage.rest(context.input(Max17061Type.IN).at(0));
    }

    @Override
    public long update(long now, Damage damage) {
        around.sample(now);
        stage.advance(now, around.supplyVolts(), damage);
        for (int index = 0; index < sinks.size(); index++) {
            sinks.get(index).connect(damage.string(index));
        }

        supervise(now);
        faultedStrings = 0;
        for (Sink sink : sinks) {
            faultedStrings += sink.isFaulted() ? 1 : 0;
        }

        long next = Math.min(straps.sample(now), dimmer.update(now, state, registers, straps.dpwmHertz()));
        for (int index = 0; index < sinks.size(); index++) {
            sinks.get(index).drive(straps.fullScaleAmps(index), dimmer.duty());
        }
        next = Math.min(next, boost.update(now, state, straps, dimmer.dpwm(), damage));
        next = Math.min(next, watchStrings(now, damage));
        around.heat(now, stage);
        Die die = around.die();
        return Nanos.first(
                next, phaseEnd, around.next(), die.whenPast(heat.nextLevel()), die.whenPast(Specs.JUNCTION.typ()));
    }

    /**
     * Runs the open and short timers. An open string drives the output to the OV limit and every other pin past the short
     * threshold, so the short timers wait until the output has come down again: the other strings are stated to go on.
     */
    private long watchStrings(long now, Damage damage) {
        double vout = stage.vout(now);
        boolean running = state == State.RUNNING;
        long next = Nanos.NEVER;
        overshooting = boost.isUnwinding() || ((overshooting || !running) && stage.isFalling());
        for (Sink sink : sinks) {
            boolean low = sink.isLow(vout);
            overshooting |= low;
            next = Math.min(next, sink.watchOpen(now, low && !boost.isRecharging(damage), dimmer.dpwm()));
        }
        double shortVolts = regulator.shortVolts(around.supplyVolts());
        for (Sink sink : sinks) {
            next = Math.min(next, sink.watchShort(now, running && !overshooting, vout, shortVolts, dimmer.dpwm()));
        }
        return next;
    }

    /** Applies whatever overrides the normal sequence: the supply, BL_CTL and the temperature. */
    private void supervise(long now) {

        boolean supplied = uvlo.compare(around.supplyVolts());
        boolean hot = heat.compare(around.die().celsius(now));
        boolean rewritten = registers.takeStartWrite() && context.isFlipped(Max17061Type.RESTART);
        if (around.supplyVolts() < Specs.POWER_ON_RESET.typ()) {
            registers.reset();
            target.reset();
            sinks.forEach(Sink::forget);
            enter(State.UNPOWERED);
            return;
        }
        if (!registers.isEnabled()) {
            enter(State.OFF);
            return;
        }
        if (state == State.OFF || (state.isLatched() && rewritten)) {
            registers.clearFaults();
            sinks.forEach(Sink::forget);
        } else if (state.isLatched()) {
            return;
        }
        if (!supplied) {
            enter(State.UNDERVOLTAGE);
        } else if (hot) {
            enter(State.THERMAL_SHUTDOWN);
        } else if (state.isActive()) {
            proceed(now);
        } else {
            start(now);
        }
    }

    private void start(long now) {
        if (!context.isFlipped(Max17061Type.THERMAL_BIT)) {
            registers.clearFaults();
        }
        sinks.forEach(Sink::forget);
        if (boost.isOvLow(now)) {
            enter(State.STARTUP_FAULT);
        } else {
            enterPhase(State.STRING_TEST, now);
        }
    }

    private void proceed(long now) {
        if (state == State.STRING_TEST && now >= phaseEnd) {
            sinks.forEach(sink -> sink.test(stage.restVolts(), regulator.shortVolts(around.supplyVolts())));
            enterPhase(State.GROUND_TEST, now);
        } else if (state == State.GROUND_TEST && now >= phaseEnd) {
            enter(
                    sinks.stream().anyMatch(sink -> sink.channel().isGrounded())
                            ? State.STARTUP_FAULT
                            : State.SOFT_START);
            boost.softStart().begin(now);
        } else if (state == State.SOFT_START && boost.softStart().isOver(now)) {
            endSoftStart(now);
        } else if (state == State.RUNNING && boost.hasOvercurrent(now)) {
            enter(State.OVERCURRENT);
        } else if (state == State.RUNNING && boost.hasFailed(now)) {
            enter(State.BOOST_FAIL);
        } else if (state == State.RUNNING) {
            sinks.forEach(sink -> sink.judge(now));
        }
        if (state.isSwitching() && sinks.stream().noneMatch(sink -> sink.verdict() == StringState.OK)) {
            enter(State.NO_STRINGS);
        }
    }

    /**
     * Disables the strings whose pins soft-start has not raised. If the converter is still at its limit, a low pin may
     * show only that. Then a string counts as open only if it passes nothing while another conducts; the other timers
     * start over, and the overcurrent timer gets its turn first.
     */
    private void endSoftStart(long now) {
        double vout = stage.vout(now);
        boolean overloaded = stage.isOverloaded();
        boolean anyConducts = sinks.stream().anyMatch(sink -> sink.channel().isOn() && !sink.isLow(vout));
        for (Sink sink : sinks) {
            if (!overloaded || (anyConducts && sink.passesNothing(vout))) {
                sink.judge(now);
            } else {
                sink.watchOpen(now, false, Wave.ALWAYS);
            }
        }
        if (!overloaded && sinks.stream().anyMatch(sink -> sink.verdict() == StringState.OPEN)) {
            boost.unwind(now);
        }
        enter(State.RUNNING);
    }

    private void enter(State next) {
        state = next;
        phaseEnd = Nanos.NEVER;
        registers.report(next);
    }

    private void enterPhase(State phase, long now) {
        enter(phase);
        phaseEnd = now + Specs.DIAGNOSTIC_PHASE.nanos(tolerances);
    }

    private double vcc() {
        return regulator.volts(around.supplyVolts(), state.isActive());
    }

    private double pinVolts(Sink sink, long now) {
        return state == State.STRING_TEST
                ? sink.channel().pinVoltsDrawing(stage.vout(now), Specs.TEST_CURRENT.typ())
                : sink.channel().pinVolts(stage.vout(now));
    }

    private double light(long now) {
        double amps = 0;
        double fullScale = 0;
        for (int index = 0; index < sinks.size(); index++) {
            amps += sinks.get(index).channel().meanAmps(stage.vout(now));
            fullScale += sinks.get(index).hasString() ? straps.fullScaleAmps(index) : 0;
        }
        return amps / fullScale;
    }

    @Override
    public List<Probe> probes() {
        List<Probe> probes = new ArrayList<>(List.of(
                Probe.word("state", "Where the chip is in its sequence", this::state),
                Probe.word("mode", "The dimming mode that the control register selects", dimmer::mode),
                StageProbes.light(this::light),
                Probe.of("duty", Unit.RATIO, "DPWM duty; 0 while off", now -> dimmer.duty()),
                Probe.of("dpwm-frequency", Unit.HERTZ, "DPWM frequency, as FSET sets it", now -> straps.dpwmHertz()),
                new Probe.Digital(
                        "DPWM",
                        "The wave that chops the LED current",
                        () -> state.isSwitching() ? dimmer.dpwm() : Wave.LOW),
                Probe.output("VCC", "The internal regulator", now -> vcc()),
                Probe.output("PWMO", "PWMI's filtered duty, as a share of VCC", now -> dimmer.filtered(now) * vcc())));
        probes.addAll(StageProbes.converter(stage::vout, stage::measure, around.die()::celsius));
        for (int index = 0; index < sinks.size(); index++) {
            Sink sink = sinks.get(index);
            probes.addAll(StageProbes.string(
                    index,
                    now -> sink.channel().meanAmps(stage.vout(now)),
                    now -> sink.hasString() ? pinVolts(sink, now) : vcc()));
            probes.add(StageProbes.verdict(index, sink::verdict));
        }
        return probes;
    }

    @Override
    public List<Rating> ratings() {
        return List.of(
                new Rating(
                        "The output, on LX and the FB pins,",
                        Unit.VOLT,
                        Specs.PIN_RATING.typ(),
                        Boost.ratedVolts(tolerances),
                        stage::vout),
                Rating.ofSwitch(stage, Specs.PIN_RATING.typ()),
                new Rating(Max17061Type.RAIL, Unit.VOLT, Specs.VCC_RATING.typ(), now -> vcc()),
                Rating.ofDie(around.die(), Specs.JUNCTION.typ(), () -> state.isActive()));
    }

    @Override
    public Optional<I2cTarget> target() {
        return Optional.of(target);
    }

    @Override
    public State state() {
        return state;
    }

    @Override
    public int level() {
        return dimmer.level();
    }

    @Override
    public int faultedStrings() {
        return faultedStrings;
    }

    @Override
    public boolean isPwmiIdle() {
        return dimmer.isInputIdle();
    }

    @Override
    public void state(Tape tape) {
        List.of(around, registers, target, straps, dimmer, boost, uvlo, heat).forEach(part -> part.state(tape));
        sinks.forEach(sink -> sink.state(tape));
        state = tape.value(state);
        phaseEnd = tape.time(phaseEnd);
        faultedStrings = tape.value(faultedStrings);
        overshooting = tape.value(overshooting);
    }
}
