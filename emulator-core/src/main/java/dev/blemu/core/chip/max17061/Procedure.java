package dev.blemu.core.chip.max17061;

import static dev.blemu.core.chip.Criterion.Grade.ADVICE;
import static dev.blemu.core.chip.Criterion.Grade.FUNCTION;
import static dev.blemu.core.chip.Criterion.Grade.RATING;

import dev.blemu.core.chip.Conditions;
import dev.blemu.core.chip.Criterion;
import dev.blemu.core.chip.FullLoad;
import dev.blemu.core.chip.StringState;
import dev.blemu.core.physics.Channel;
import dev.blemu.core.physics.Converter;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.LedString;
import dev.blemu.core.physics.PowerStage;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.time.Wave;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** The data sheet's Design Procedure and Applications Information, as rules for a board. */
final class Procedure {
    private final Conditions at;
    private final Tolerances tolerances;
    private final Converter converter;
    private final Straps straps;
    private final List<Criterion> rules = new ArrayList<>();

    private Procedure(Conditions at) {
        this.at = at;
        tolerances = at.tolerances();
        converter = Boost.converter(at.config(), tolerances);
        straps = new Straps(at, () -> Max17061.vcc(at.supplyVolts(), Specs.VCC_ACTIVE, tolerances));
        straps.sample(0);
    }

    static List<Criterion> of(Conditions at) {
        Procedure procedure = new Procedure(at);
        procedure.rules.addAll(FullLoad.surroundings(at, Specs.SUPPLY, Specs.AMBIENT));
        procedure.resistors();
        if (at.supplyVolts() >= Specs.UVLO.at(at.tolerances())) {
            List<LedString> lit = procedure.strings();
            if (!lit.isEmpty()) {
                procedure.stage(lit);
            }
        }
        return procedure.rules;
    }

    private void resistors() {
        double pinVolts = Specs.ISET_VOLTAGE.at(tolerances);
        if (!straps.isPreset(0)) {
            rules.add(FullLoad.resistor(at, Max17061Type.ISET, pinVolts, Specs.ISET_OHMS));
        }
        rules.add(FullLoad.resistor(at, Max17061Type.FSET, pinVolts, Specs.FSET_OHMS));
    }

    /** Judges what start-up finds, and gives the strings that it does not take for unused. */
    private List<LedString> strings() {
        List<LedString> fitted = at.config().fittedStrings();
        rules.add(FUNCTION.atLeast(
                "led-voltage",
                "The shortest string against the supply",
                Unit.VOLT,
                volts(fitted).getMin(),
                at.supplyVolts()));
        rules.add(FUNCTION.atMost(
                "start-up-test",
                "The highest FB pin, which must not pass for unused",
                Unit.VOLT,
                fitted.stream().mapToDouble(this::testVolts).max().orElseThrow(),
                Specs.UNUSED_THRESHOLD.typ()));
        rules.add(FUNCTION.atLeast(
                "start-up-ov",
                "OV at rest, which must not pass for an open diode",
                Unit.VOLT,
                converter.restVolts(at.supplyVolts()) * Boost.divider(at.config()),
                Specs.OV_UNDERVOLTAGE.at(tolerances)));
        return fitted.stream()
                .filter(leds -> Sink.tested(testVolts(leds), shortVolts()) != StringState.UNUSED)
                .toList();
    }

    private void stage(List<LedString> strings) {
        double divider = Boost.divider(at.config());
        double trip = Specs.OV_THRESHOLD.at(tolerances) / divider;
        double ledVolts = volts(strings).getMax();
        double needed = ledVolts + straps.headroomVolts();
        double least = ledVolts + straps.fullScaleAmps() * Specs.SINK_OHMS.at(tolerances);
        FullLoad load = new FullLoad(
                at,
                converter,
                straps.switchHertz(),
                strings.stream().map(this::sink).toList(),
                Boost.dividerOhms(at.config()),
                least,
                needed < trip ? needed : trip - Specs.OV_HYSTERESIS.typ() / divider / 2);
        rules.add(inductor(load));
        rules.addAll(load.converterRules());
        if (needed < trip) {
            rules.add(FUNCTION.atLeast(
                    "soft-start",
                    "The output by the end of the overcurrent timer",
                    Unit.VOLT,
                    startedVolts(strings),
                    least));
        }
        rules.add(FUNCTION.atMost("output-ripple", "Peak to peak", Unit.VOLT, load.rippleVolts(), Specs.RIPPLE.typ()));
        rules.add(FUNCTION.atMost("over-voltage", "The output against the trip point", Unit.VOLT, needed, trip));
        // The data sheet's own divider trips just past the rating, so only an output that runs there fails.
        rules.add((needed > Specs.PIN_RATING.typ() ? RATING : ADVICE)
                .atMost(
                        "output-rating",
                        "The trip point against the LX and FB pins",
                        Unit.VOLT,
                        trip,
                        Specs.PIN_RATING.typ()));
        rules.add(load.mismatch(straps.headroomVolts(), shortVolts()));
        rules.add(RATING.atMost(
                "die-temperature",
                "At full load",
                Unit.CELSIUS,
                load.dieCelsius(Specs.ACTIVE_CURRENT.at(tolerances), load.sinkWatts()),
                Specs.JUNCTION.typ()));
    }

    /** Runs the converter through soft-start. An output that is still charging a timer's length after it is an overcurrent. */
    private double startedVolts(List<LedString> strings) {
        Boost boost = new Boost(at.config(), at);
        PowerStage stage = boost.stage();
        stage.rest(at.supplyVolts());
        for (int index = 0; index < strings.size(); index++) {
            stage.channel(index).connect(strings.get(index), Damage.StringDamage.NONE);
            stage.channel(index).sink(straps.fullScaleAmps(), Specs.SINK_OHMS.at(tolerances), 1);
        }
        boost.softStart().begin(0);
        long end = Specs.SOFT_START.nanos(tolerances) + Specs.OVERCURRENT_TIMER.nanos(tolerances);
        long now = 0;
        while (now < end) {
            stage.advance(now, at.supplyVolts(), Damage.NONE);
            now = boost.update(now, State.SOFT_START, straps, Wave.ALWAYS, Damage.NONE);
        }
        return stage.vout(end);
    }

    /** Slope compensation keeps CCM stable only above one inductance; below another, there is no CCM. */
    private Criterion inductor(FullLoad load) {
        double vin = at.supplyVolts();
        double switched = load.vout() + converter.diodeVolts();
        double hertz = straps.switchHertz();
        double leastForCcm =
                Math.max(0, (switched - 2 * vin) / (2 * converter.power().limitSlope() * hertz));
        double mostForDcm = (1 - vin / switched)
                * vin
                * vin
                * Specs.NOMINAL_EFFICIENCY.typ()
                / (2 * hertz * load.vout() * load.amps());
        double henries = converter.henries();
        return henries < leastForCcm && henries <= mostForDcm
                ? FUNCTION.atMost("inductor", "Small enough to stay in DCM", Unit.HENRY, henries, mostForDcm)
                : FUNCTION.atLeast("inductor", "Large enough for stable CCM", Unit.HENRY, henries, leastForCcm);
    }

    private DoubleSummaryStatistics volts(List<LedString> strings) {
        return strings.stream()
                .mapToDouble(leds -> leds.volts(straps.fullScaleAmps()))
                .summaryStatistics();
    }

    private Channel sink(LedString leds) {
        return FullLoad.sink(leds, straps.fullScaleAmps(), Specs.SINK_OHMS.at(tolerances));
    }

    private double testVolts(LedString leds) {
        return sink(leds).pinVoltsDrawing(converter.restVolts(at.supplyVolts()), Specs.TEST_CURRENT.typ());
    }

    private double shortVolts() {
        return Sink.shortVolts(at.supplyVolts(), tolerances);
    }
}
