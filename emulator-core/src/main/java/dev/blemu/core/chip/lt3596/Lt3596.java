package dev.blemu.core.chip.lt3596;

import dev.blemu.core.chip.Chip;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.StageProbes;
import dev.blemu.core.chip.StringState;
import dev.blemu.core.chip.Surroundings;
import dev.blemu.core.physics.Converter;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.Loop;
import dev.blemu.core.physics.PowerStage;
import dev.blemu.core.physics.PowerSwitch;
import dev.blemu.core.physics.SoftStart;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.spec.Spec;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The LT3596's control logic: enable and lockout, soft-start, the adaptive output, and the FAULT pin. */
final class Lt3596 implements Chip {
    private static final double KELVIN = 273.15;
    private static final double NTC_CELSIUS = 25;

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
    private final Tap bias;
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
        ctrlm = new Tap(context.input(Lt3596Type.CTRLM), Tap::isUnseen);
        bias = new Tap(context.input(Lt3596Type.BIAS), Tap::isUnseen);
        oscillator = new Oscillator(context);
        thermal = new ThermalLoop(around.die(), context.input(Lt3596Type.TSET));
        stage = new PowerStage(
                converter(config, tolerances),
                config.value(Component.OUTPUT_CAPACITOR),
                new Loop(Specs.LOOP_TIME.typ(), Loop.OverVoltage.AVERAGED),
                Lt3596Type.CHANNELS,
                Specs.OPEN_THRESHOLD.at(tolerances),
                Specs.SHORT_THRESHOLD.at(tolerances));
        stage.bleed(dividerOhms(config));
        maxVolts = maxVolts(config, tolerances);
        drivers = IntStream.range(0, Lt3596Type.CHANNELS)
                .mapToObj(index -> new LedDriver(index, stage.channel(index), config, context))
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
                Specs.EDGE_TIME.typ());
        return config.converter(Converter.Topology.BUCK, power);
    }

    static double dividerOhms(ChipConfig config) {
        return config.value(Lt3596Type.FB_TOP) + config.value(Lt3596Type.FB_BOTTOM);
    }

    /** VOUT(MAX), as the FB divider sets it. */
    static double maxVolts(ChipConfig config, Tolerances tolerances) {
        return Specs.FB_VOLTAGE.at(tolerances) * dividerOhms(config) / config.value(Lt3596Type.FB_BOTTOM);
    }

    /** What the chip draws from VIN outside shutdown. */
    static Spec activeCurrent(double biasVolts, Tolerances tolerances) {
        return biasVolts >= Specs.LEAST_BIAS.at(tolerances) ? Specs.BIASED_CURRENT : Specs.UNBIASED_CURRENT;
    }

    /** Says what each pin reads when it is tied to VREF, or left to its resistors. */
    private void wirePins(ChipContext context) {
        config.type().pins().forEach(pin -> context.input(pin).whenTied(this::vref));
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
        Lt3596Type.CTRLM_DIVIDER.wire(config, context, this::vref, this::ntcOhms);
    }

    /** The NTC sits with the LEDs, at the ambient temperature. */
    private double ntcOhms() {
        double exponent = config.value(Lt3596Type.NTC_BETA)
                * (1 / (around.ambientCelsius() + KELVIN) - 1 / (NTC_CELSIUS + KELVIN));
        return config.value(Lt3596Type.CTRLM_DIVIDER.bottom()) * StrictMath.exp(exponent)
                + config.value(Lt3596Type.NTC_SERIES);
    }

    @Override
    public long update(long now, Damage damage) {
        around.sample(now);
        stage.advance(now, around.supplyVolts(), damage);
        double vout = stage.vout(now);
        step(now);
        adaptive = state.isSwitching() && (adaptive || vout >= Specs.ADAPTIVE_START.typ() * maxVolts);

        ctrlm.sample(now);
        bias.sample(now);
        double share = thermal.sample(now) * LedDriver.dimming(ctrlm);
        long next = oscillator.sample(now);
        for (int index = 0; index < drivers.size(); index++) {
            next = Math.min(
                    next,
                    drivers.get(index)
                            .update(
                                    now,
                                    damage.string(index),
                                    state.isSwitching() ? share : 0,
                                    state == State.RUNNING,
                                    vout));
        }
        faulted =
                state.isSwitching() && (thermal.isDerating() || drivers.stream().anyMatch(LedDriver::pullsFault));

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
        next = Math.min(next, stage.plan(Wave.ALWAYS, supplyCurrent().at(tolerances)));
        around.heat(now, stage);
        return Nanos.first(
                next, around.next(), en.next(), ctrlm.next(), bias.next(), thermal.next(now), softStart.nextStair(now));
    }

    /**
     * With every channel disabled as shorted, the loop has no conducting pin to follow. It must still let the output
     * fall, or strings that look shorted only at VOUT(MAX) would never come back.
     */
    private double unloadedVolts(double vout) {
        double most = 0;
        for (LedDriver driver : drivers) {
            if (driver.verdict() != StringState.SHORT) {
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
    public List<Probe> probes() {
        List<Probe> probes = new ArrayList<>(List.of(
                Probe.word("state", "What the chip is doing", () -> state),
                StageProbes.light(this::light),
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
                        now -> stage.vout(now) / maxVolts * Specs.FB_VOLTAGE.at(tolerances))));
        probes.addAll(StageProbes.converter(stage, around.die()));
        for (int index = 0; index < drivers.size(); index++) {
            LedDriver driver = drivers.get(index);
            probes.addAll(StageProbes.string(
                    index,
                    now -> driver.channel().meanAmps(stage.vout(now)),
                    now -> driver.channel().pinVolts(stage.vout(now))));
            probes.add(StageProbes.verdict(index, driver::verdict));
        }
        return probes;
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
