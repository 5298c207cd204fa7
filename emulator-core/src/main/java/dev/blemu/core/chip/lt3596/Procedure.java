package dev.blemu.core.chip.lt3596;

import static dev.blemu.core.chip.Criterion.Grade.ADVICE;
import static dev.blemu.core.chip.Criterion.Grade.FUNCTION;
import static dev.blemu.core.chip.Criterion.Grade.RATING;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.Conditions;
import dev.blemu.core.chip.Criterion;
import dev.blemu.core.chip.FullLoad;
import dev.blemu.core.chip.PartRules;
import dev.blemu.core.physics.Converter;
import dev.blemu.core.physics.LedChannel;
import dev.blemu.core.physics.LedString;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/** The data sheet's Applications Information, as rules for a board that is enabled with every fitted string fully on. */
final class Procedure {
    private final Conditions at;
    private final ChipConfig config;
    private final Tolerances tolerances;
    private final Converter converter;
    private final Oscillator oscillator;
    private final double maxVolts;
    private final List<LedChannel> channels = new ArrayList<>();
    private final DoubleSummaryStatistics ledVolts = new DoubleSummaryStatistics();
    private final List<Criterion> rules = new ArrayList<>();

    private Procedure(Conditions at) {
        this.at = at;
        config = at.config();
        tolerances = at.tolerances();
        converter = Lt3596.converter(config, tolerances);
        maxVolts = Lt3596.maxVolts(config, tolerances);
        config.type()
                .pins()
                .forEach(pin -> at.input(pin).defineRail(Lt3596Type.RAIL, now -> Specs.VREF.at(tolerances)));
        at.input(Lt3596Type.BIAS).defineRail(Lt3596Type.OUTPUT, now -> Math.min(maxVolts, at.supplyVolts()));
        oscillator = new Oscillator(at);
        oscillator.sample(0);
    }

    static List<Criterion> of(Conditions at) {
        Procedure procedure = new Procedure(at);
        procedure.rules.addAll(FullLoad.surroundings(at, Specs.SUPPLY, Specs.JUNCTION));
        procedure.strings();
        procedure.parts();
        if (at.supplyVolts() >= Specs.LEAST_SUPPLY.typ()) {
            procedure.stage();
        }
        return procedure.rules;
    }

    private void strings() {
        for (int index = 0; index < Lt3596Type.CHANNELS; index++) {
            Pin iset = Lt3596Type.ISET.get(index);
            Optional<LedString> leds = config.strings().get(index);
            if (leds.isPresent()) {
                double amps = LedDriver.fullScaleAmps(index, at.input(iset), 0, tolerances);
                channels.add(FullLoad.sink(leds.get(), amps, Specs.SINK_OHMS.typ()));
                ledVolts.accept(leds.get().volts(amps));
                rules.add(FullLoad.resistor(at, iset, Specs.ISET_VOLTAGE.typ(), Specs.ISET_OHMS));
            } else {
                Pin pwm = Lt3596Type.PWM.get(index);
                rules.add(FUNCTION.atMost(
                        Names.fold(pwm.name()) + "-unused",
                        "A channel with no LEDs reads as open unless its PWM pin is low",
                        Unit.VOLT,
                        at.input(pwm).at(0),
                        Specs.LOGIC_LOW.typ()));
            }
        }
    }

    private void parts() {
        rules.add(FullLoad.resistor(at, Lt3596Type.RT, Specs.ISET_VOLTAGE.typ(), Specs.RT_OHMS));
        rules.addAll(oscillator.syncRules());
        Divider enable = Lt3596Type.EN_DIVIDER;
        if (enable.isFitted(config)) {
            rules.add(FUNCTION.atLeast(
                    "enable-divider",
                    "EN against the lockout threshold, at start-up",
                    Unit.VOLT,
                    enable.volts(
                            config, at.supplyVolts(), config.value(enable.bottom()), Specs.UVLO_CURRENT.at(tolerances)),
                    Specs.UVLO.at(tolerances)));
        }
        double vref = Specs.VREF.at(tolerances);
        double vrefAmps = Lt3596Type.TSET_DIVIDER.amps(config, vref, config.value(Lt3596Type.TSET_DIVIDER.bottom()))
                + Lt3596Type.CTRLM_DIVIDER.amps(config, vref, NtcNetwork.ohms(config, at.ambientCelsius()));
        if (vrefAmps > 0) {
            rules.add(FUNCTION.atMost(
                    "vref-load", "What the dividers draw", Unit.AMPERE, vrefAmps, Specs.VREF_CURRENT.typ()));
        }
        rules.add(FullLoad.usual(at, Lt3596Type.INDUCTOR));
        rules.add(PartRules.inductorResistance(at, Specs.INDUCTOR_OHMS.at(converter.henries(), tolerances)));
        boolean few = config.fittedStrings().stream().allMatch(leds -> leds.count() <= Specs.FEW_LEDS.typ());
        rules.add(ADVICE.atLeast(
                Component.OUTPUT_CAPACITOR.key(),
                "What the internal compensation is meant for",
                Unit.FARAD,
                config.value(Component.OUTPUT_CAPACITOR),
                (few ? Specs.CAPACITOR_FEW_LEDS : Specs.CAPACITOR).at(oscillator.typicalHertz(), tolerances)));
    }

    private void stage() {
        double headroom = Specs.HEADROOM.typ();
        double needed = ledVolts.getMax() + headroom;
        double least = ledVolts.getMax() + Specs.OPEN_THRESHOLD.at(tolerances);
        FullLoad dimming = load(least, maxVolts);
        // The output adapts only once it has come near its maximum, and never with an unused channel's PWM pin low.
        boolean adapts = channels.size() == Lt3596Type.CHANNELS
                && highestVolts(dimming.vout()) >= Specs.ADAPTIVE_START.typ() * maxVolts;
        FullLoad load = adapts ? load(least, Math.min(needed, maxVolts)) : dimming;

        rules.addAll(load.converterRules());
        rules.addAll(PartRules.of(
                at,
                load,
                Math.max(load.point().peakAmps(), dimming.point().peakAmps()),
                Math.min(maxVolts, at.supplyVolts())));
        if (load.point().duty() > 0) {
            rules.add(FUNCTION.atLeast(
                    "on-time",
                    "Against the switch's minimum",
                    Unit.SECOND,
                    load.point().duty() / oscillator.hertz(),
                    Specs.MIN_ON_TIME.typ()));
        }
        rules.add(ADVICE.atMost(
                "output-ripple",
                "Peak to peak; its trough must stay over the open threshold",
                Unit.VOLT,
                load.rippleVolts(),
                2 * (headroom - Specs.OPEN_THRESHOLD.at(tolerances))));
        rules.add(FUNCTION.atMost(
                "over-voltage", "The least output for the LEDs against VOUT(MAX)", Unit.VOLT, least, maxVolts));
        // The margin is there to cover FB's tolerance, so it is taken from the typical value.
        rules.add(ADVICE.atLeast(
                "adaptive-margin",
                "VOUT(MAX) against the regulated output plus 15 %",
                Unit.VOLT,
                Lt3596.maxVolts(config, Tolerances.TYPICAL),
                needed * Specs.ADAPTIVE_MARGIN.typ()));
        rules.add(RATING.atMost(
                "output-rating",
                "VOUT(MAX) against the VOUT and LED pins",
                Unit.VOLT,
                maxVolts,
                Specs.PIN_RATING.typ()));
        rules.add(FUNCTION.atLeast(
                "led-voltage",
                "The supply against what lights the longest string",
                Unit.VOLT,
                at.supplyVolts(),
                supplyFor(least, load.amps())));
        rules.add(ADVICE.atLeast(
                "minimum-input",
                "The supply against what reaches VOUT(MAX)",
                Unit.VOLT,
                at.supplyVolts(),
                supplyFor(maxVolts, load.amps())));
        shorts(load, dimming, adapts);
        heat(load, dimming);
    }

    private void shorts(FullLoad load, FullLoad dimming, boolean adapts) {
        double threshold = Specs.SHORT_THRESHOLD.at(tolerances);
        rules.add(load.mismatch(Specs.HEADROOM.typ(), threshold));
        rules.add((adapts ? ADVICE : FUNCTION)
                .atMost(
                        "dimming-short",
                        "The highest LED pin at VOUT(MAX) against the short threshold",
                        Unit.VOLT,
                        dimming.pinVolts().getMax(),
                        threshold));
        rules.add(FUNCTION.atLeast(
                "shortest-string",
                "Against the short threshold from VOUT",
                Unit.VOLT,
                ledVolts.getMin(),
                Specs.SHORT_MARGIN.at(tolerances)));
    }

    private void heat(FullLoad load, FullLoad dimming) {
        double chipAmps = Lt3596.activeCurrent(at.input(Lt3596Type.BIAS).at(0), tolerances)
                .at(tolerances);
        double biasAmps = Lt3596.isBiasedByOutput(at.input(Lt3596Type.BIAS)) ? Specs.BIAS_CURRENT.at(tolerances) : 0;
        double celsius = load.dieCelsius(chipAmps, load.sinkWatts() + biasAmps * load.vout());
        double most = Specs.JUNCTION.max();
        Divider tset = Lt3596Type.TSET_DIVIDER;
        tset.wire(config, at, () -> Specs.VREF.at(tolerances), () -> config.value(tset.bottom()));
        double derating = Specs.DERATING_START.extended(at.input(tset.pin()).at(0));
        if (derating < most) {
            rules.add(FUNCTION.atMost(
                    "die-temperature", "At full load, against where TSET derates", Unit.CELSIUS, celsius, derating));
        } else {
            rules.add(RATING.atMost("die-temperature", "At full load", Unit.CELSIUS, celsius, most));
        }
        rules.add(ADVICE.atMost(
                "dimming-temperature",
                "The die at VOUT(MAX), with PWM just short of 100 %",
                Unit.CELSIUS,
                dimming.dieCelsius(chipAmps, dimming.sinkWatts() + biasAmps * dimming.vout()),
                Math.min(most, derating)));
    }

    private FullLoad load(double leastVolts, double wantedVolts) {
        return new FullLoad(
                at, converter, oscillator.hertz(), channels, Lt3596.dividerOhms(config), leastVolts, wantedVolts);
    }

    /** How far the output gets once the channels that look shorted at {@code loadedVolts} are disabled. */
    private double highestVolts(double loadedVolts) {
        List<LedChannel> left = channels.stream()
                .filter(channel -> channel.pinVolts(loadedVolts) <= Specs.SHORT_THRESHOLD.at(tolerances))
                .toList();
        return new FullLoad(at, converter, oscillator.hertz(), left, Lt3596.dividerOhms(config), 0, maxVolts).vout();
    }

    /** The lowest supply from which the maximum duty gives this output. */
    private double supplyFor(double vout, double amps) {
        return FullLoad.lastWhere(
                vin -> {
                    Converter.Capacity capacity = converter.capacity(vin, vout, oscillator.hertz(), 1);
                    return capacity.currentLimited() || capacity.amps() >= amps;
                },
                2 * vout + Specs.SUPPLY.max(),
                vout);
    }
}
