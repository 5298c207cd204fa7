package dev.blemu.core.chip.lt3596;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.chip.Meter;
import dev.blemu.core.chip.Rating;
import dev.blemu.core.chip.StageProbes;
import dev.blemu.core.chip.Surroundings;
import dev.blemu.core.chip.dimming.Dimmable;
import dev.blemu.core.physics.Converter;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.Die;
import dev.blemu.core.physics.Loop;
import dev.blemu.core.physics.PowerStage;
import dev.blemu.core.physics.PowerSwitch;
import dev.blemu.core.physics.SoftStart;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.spec.Spec;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The LT3596's control logic: enable and lockout, soft-start, the adaptive output, and the FAULT pin. */
final class Lt3596 implements Dimmable {
    /** An output within this share of its maximum has done what it can for a string. */
    private static final double AT_MAXIMUM = 0.98;

    enum State {
        /** EN is low enough for the low-current shutdown. */
        OFF,
        UNDERVOLTAGE,
        SOFT_START,
        RUNNING;

        boolean isSwitching() {
            return this == SOFT_START || this == RUNNING;
        }
    }

    private final ChipConfig config;
    private final Tolerances tolerances;
    private final Surroundings around;
    private final Tap en;
    private final Tap ctrlm;
    private final Input biasPin;
    private final Tap bias;
    private final Input sync;
    private final Set<Input> dimmingPins = new HashSet<>();
    private final Oscillator oscillator;
    private final ThermalLoop thermal;
    private final PowerStage stage;
    private final List<LedDriver> drivers;
    private final SoftStart softStart;
    private final double maxVolts;
    private State state = State.OFF;
    private boolean adaptive;
    private boolean faulted;

    Lt3596(ChipConfig config, ChipContext context) {
        this.config = config;
        tolerances = context.tolerances();
        around = new Surroundings(config, context);
        en = new Tap(context.input(Lt3596Type.EN));
        Function<Pin, Tap> taps = pin -> dimmingTap(context.input(pin));
        ctrlm = taps.apply(Lt3596Type.CTRLM);
        biasPin = context.input(Lt3596Type.BIAS);
        bias = taps.apply(Lt3596Type.BIAS);
        sync = context.input(Lt3596Type.SYNC);
        oscillator = new Oscillator(context);
        thermal = new ThermalLoop(around.die(), taps.apply(Lt3596Type.TSET));
        stage = new PowerStage(
                converter(config, tolerances),
                config.capacitor(),
                new Loop(Specs.LOOP_TIME.typ(), Loop.OverVoltage.AVERAGED),
                Lt3596Type.CHANNELS,
                Specs.OPEN_THRESHOLD.at(tolerances),
                Specs.SHORT_THRESHOLD.at(tolerances));
        stage.bleed(dividerOhms(config));
        stage.rateAt(Specs.PIN_RATING.typ());
        maxVolts = maxVolts(config, tolerances);
        drivers = IntStream.range(0, Lt3596Type.CHANNELS)
                .mapToObj(index -> new LedDriver(index, stage.channel(index), config, context, taps))
                .toList();
        softStart = new SoftStart(Specs.SOFT_START.nanos(tolerances));
        wirePins(context);
    }

    static Converter converter(ChipConfig config, Tolerances tolerances) {
        PowerSwitch power = new PowerSwitch(
                Specs.SWITCH_OHMS.typ(),
                Specs.CURRENT_LIMIT.at(tolerances),
                0,
                0,
                Specs.MAX_DUTY.at(tolerances),
                Specs.MIN_ON_TIME.typ(),
                (1 - Specs.MAX_DUTY_AT_1MHZ.at(tolerances)) / Specs.FREQUENCY.at(0, tolerances),
                Specs.EDGE_TIME.typ(),
                Specs.SUPPLY_RATING.typ());
        return config.converter(Converter.Topology.BUCK, power);
    }

    static double dividerOhms(ChipConfig config) {
        return config.value(Lt3596Type.FB_TOP) + config.value(Lt3596Type.FB_BOTTOM);
    }

    /** VOUT(MAX), as the FB divider sets it. */
    static double maxVolts(ChipConfig config, Tolerances tolerances) {
        return Specs.FB_VOLTAGE.at(tolerances) * dividerOhms(config) / config.value(Lt3596Type.FB_BOTTOM);
    }

    static boolean isBiasedByOutput(Input bias) {
        return bias.drive() instanceof Drive.Tied tied && tied.rail().equals(Lt3596Type.OUTPUT);
    }

    /** What the chip draws from VIN outside shutdown. */
    static Spec activeCurrent(double biasVolts, Tolerances tolerances) {
        return biasVolts >= Specs.LEAST_BIAS.at(tolerances) ? Specs.BIASED_CURRENT : Specs.UNBIASED_CURRENT;
    }

    /** Until soft-start is over the output follows its ramp whatever the edges do, so fast PWM is only a duty. */
    private Tap dimmingTap(Input input) {
        dimmingPins.add(input);
        return new Tap(input, wave -> Tap.isUnseen(wave) && state != State.RUNNING);
    }

    /** Says what each pin reads when it is tied to VREF, or left to its resistors. */
    private void wirePins(ChipContext context) {
        LongToDoubleFunction vref = now -> vref();
        config.type().pins().forEach(pin -> context.input(pin).defineRail(Lt3596Type.RAIL, vref));
        biasPin.defineRail(Lt3596Type.OUTPUT, stage::vout);
        Stream.concat(Lt3596Type.ISET.stream(), Stream.of(Lt3596Type.RT))
                .forEach(pin ->
                        context.input(pin).whenUndriven(now -> state == State.OFF ? 0 : Specs.ISET_VOLTAGE.typ()));
        Divider enable = Lt3596Type.EN_DIVIDER;
        context.input(enable.pin())
                .whenUndriven(now -> enable.isFitted(config)
                        ? enable.volts(
                                config,
                                around.supplyVolts(),
                                config.value(enable.bottom()),
                                state.isSwitching() ? 0 : Specs.UVLO_CURRENT.at(tolerances))
                        : 0);
        Lt3596Type.TSET_DIVIDER.wire(config, context, this::vref, () -> config.value(Lt3596Type.TSET_DIVIDER.bottom()));
        Lt3596Type.CTRLM_DIVIDER.wire(
                config, context, this::vref, () -> NtcNetwork.ohms(config, around.ambientCelsius()));
    }

    @Override
    public long update(long now, Damage damage) {
        around.correctHeat(now, stage);
        around.sample(now);
        stage.advance(now, around.supplyVolts(), damage);
        double vout = stage.vout(now);
        step(now);
        adaptive = state.isSwitching() && (adaptive || vout >= Specs.ADAPTIVE_START.typ() * maxVolts);

        ctrlm.sample(now);
        bias.sample(now);
        double share = thermal.sample(now) * LedDriver.dimming(ctrlm, tolerances);
        long next = oscillator.sample(now);
        for (int index = 0; index < drivers.size(); index++) {
            next = Math.min(
                    next,
                    drivers.get(index)
                            .drive(
                                    now,
                                    damage.string(index),
                                    state.isSwitching() ? share : 0,
                                    state == State.RUNNING,
                                    vout));
        }

        boolean follows = adaptive && drivers.stream().allMatch(LedDriver::isPwmHigh);
        stage.loop()
                .regulate(
                        follows ? Specs.HEADROOM.typ() : Double.POSITIVE_INFINITY,
                        Math.min(maxVolts * softStart.share(now), follows ? unloadedVolts(vout) : maxVolts));
        if (state.isSwitching()) {
            stage.loop().run(oscillator.hertz(), 1);
        } else {
            stage.loop().stop();
        }
        stage.bias(state != State.OFF && isBiasedByOutput(biasPin) ? Specs.BIAS_CURRENT.at(tolerances) : 0);
        next = Math.min(next, stage.plan(Wave.ALWAYS, supplyCurrent().at(tolerances)));
        boolean climbing = stage.isRising() && vout < AT_MAXIMUM * maxVolts;
        for (LedDriver driver : drivers) {
            next = Math.min(next, driver.judge(now, climbing));
        }
        faulted =
                state.isSwitching() && (thermal.isDerating() || drivers.stream().anyMatch(LedDriver::pullsFault));
        around.heat(now, stage);
        return Nanos.first(
                next,
                around.next(),
                en.next(),
                ctrlm.next(),
                bias.next(),
                thermal.next(now),
                softStart.nextStair(now),
                around.die().whenPast(Specs.JUNCTION.max()));
    }

    /**
     * With every channel disabled as shorted or dimmed to nothing, the loop has no conducting pin to follow. It must
     * still let the output fall, or healthy strings would look shorted at VOUT(MAX) when their current comes back.
     */
    private double unloadedVolts(double vout) {
        double most = 0;
        for (LedDriver driver : drivers) {
            if (driver.channel().isOn()) {
                return maxVolts;
            }
            most = Math.max(most, vout - driver.channel().pinVolts(vout) + Specs.HEADROOM.typ());
        }
        return most;
    }

    private void step(long now) {
        en.sample(now);
        if (en.value() <= Specs.EN_THRESHOLD.at(tolerances) || around.supplyVolts() < Specs.VREF.at(tolerances)) {
            state = State.OFF;
        } else if (en.value() < Specs.UVLO.at(tolerances) || around.supplyVolts() < Specs.LEAST_SUPPLY.typ()) {
            state = State.UNDERVOLTAGE;
        } else if (!state.isSwitching()) {
            state = State.SOFT_START;
            softStart.begin(now);
        } else if (softStart.isOver(now)) {
            state = State.RUNNING;
        }
        if (state != State.SOFT_START) {
            softStart.end();
        }
    }

    private Spec supplyCurrent() {
        return state == State.OFF ? Specs.SHUTDOWN_CURRENT : activeCurrent(bias.value(), tolerances);
    }

    private double vref() {
        return state == State.OFF ? 0 : Specs.VREF.at(tolerances);
    }

    private double light(long now) {
        return drivers.stream()
                        .mapToDouble(driver -> driver.channel().meanAmps(stage.vout(now)))
                        .sum()
                / drivers.stream().mapToDouble(LedDriver::fullScaleAmps).sum();
    }

    @Override
    public List<Probe> probes(Meter meter) {
        List<Probe> probes = new ArrayList<>(List.of(
                Probe.word("state", "What the chip is doing", () -> state),
                StageProbes.light(meter.mean(this::light)),
                new Probe.Quantity(
                        Lt3596Type.FAULT,
                        Unit.VOLT,
                        Probe.Role.DIGITAL_OUTPUT,
                        "Low for an open or shorted string, or thermal derating; it does not latch",
                        now -> faulted ? Specs.FAULT_LOW.typ() : config.value(Lt3596Type.FAULT_PULL_UP)),
                Probe.output(Lt3596Type.RAIL, "The 2 V reference", now -> vref()),
                Probe.of(
                        "FB",
                        Unit.VOLT,
                        "The tap of the output divider",
                        meter.instant(now -> stage.vout(now) / maxVolts * Specs.FB_VOLTAGE.at(tolerances)))));
        probes.addAll(StageProbes.converter(meter.instant(stage::vout), meter::measure, meter::dieCelsius));
        for (int index = 0; index < drivers.size(); index++) {
            LedDriver driver = drivers.get(index);
            probes.addAll(StageProbes.string(
                    index,
                    meter.mean(now -> driver.channel().meanAmps(stage.vout(now))),
                    meter.instant(now -> driver.channel().pinVolts(stage.vout(now)))));
            probes.add(StageProbes.verdict(index, driver::verdict));
        }
        return probes;
    }

    @Override
    public List<Rating> ratings() {
        return List.of(
                new Rating(Lt3596Type.OUTPUT, Unit.VOLT, Specs.PIN_RATING.typ(), stage::vout),
                Rating.ofDie(around.die(), Specs.JUNCTION.max(), () -> state.isSwitching()));
    }

    @Override
    public boolean isDimming(Input input, Wave wave) {
        return state == State.RUNNING && dimmingPins.contains(input) && Tap.isUnseen(wave);
    }

    @Override
    public boolean isClock(Input input) {
        return input.equals(sync);
    }

    @Override
    public boolean isSteady() {
        return drivers.stream().noneMatch(LedDriver::isInDoubt);
    }

    @Override
    public double[] thermalLevels(long now) {
        return DoubleStream.concat(Arrays.stream(thermal.levels(now)), DoubleStream.of(Specs.JUNCTION.max()))
                .toArray();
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
        List.of(around, en, ctrlm, bias, oscillator, thermal, stage, softStart).forEach(part -> part.state(tape));
        drivers.forEach(driver -> driver.state(tape));
        state = tape.value(state);
        adaptive = tape.value(adaptive);
        faulted = tape.value(faulted);
    }
}
