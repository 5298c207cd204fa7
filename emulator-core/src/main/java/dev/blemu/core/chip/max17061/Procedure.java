package dev.blemu.core.chip.max17061;

import static dev.blemu.core.chip.Criterion.Grade.ADVICE;
import static dev.blemu.core.chip.Criterion.Grade.FUNCTION;
import static dev.blemu.core.chip.Criterion.Grade.RATING;

import dev.blemu.core.chip.Conditions;
import dev.blemu.core.chip.Criterion;
import dev.blemu.core.chip.FullLoad;
import dev.blemu.core.chip.PartRules;
import dev.blemu.core.chip.StringState;
import dev.blemu.core.physics.Channel;
import dev.blemu.core.physics.Converter;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.LedString;
import dev.blemu.core.physics.PowerStage;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** The data sheet's Design Procedure and Applications Information, as rules for a board. */
final class Procedure {
    /** The check gives up on an output that has not risen by this time. */
    private static final long LONGEST_START = Nanos.SECOND;

    private final Conditions at;
    private final Tolerances tolerances;
    private final Converter converter;
    private final Regulator regulator;
    private final Straps straps;
    private final List<Criterion> rules = new ArrayList<>();

    /** A string at its full-scale current. */
    private record Load(LedString leds, double amps) {
        double volts() {
            return leds.volts(amps);
        }
    }

    private Procedure(Conditions at) {
        this.at = at;
        tolerances = at.tolerances();
        converter = Boost.converter(at.config(), tolerances);
        regulator = Regulator.of(at.config(), tolerances);
        straps = new Straps(at, () -> regulator.volts(at.supplyVolts(), true), () -> true);
        straps.sample(0);
    }

    static List<Criterion> of(Conditions at) {
        Procedure procedure = new Procedure(at);
        procedure.rules.addAll(FullLoad.surroundings(
                at, procedure.regulator.tied() ? Specs.SUPPLY_TIED : Specs.SUPPLY, Specs.AMBIENT));
        if (!procedure.regulator.tied()) {
            procedure.rules.add(ADVICE.atLeast(
                    "vcc-regulator",
                    "The supply; below this, tie VCC to IN",
                    Unit.VOLT,
                    at.supplyVolts(),
                    Specs.SUPPLY_TIED.max()));
        }
        procedure.resistors();
        if (at.supplyVolts() >= Specs.UVLO.at(at.tolerances())) {
            List<Load> lit = procedure.strings();
            if (!lit.isEmpty()) {
                procedure.stage(lit);
            }
        }
        // The pins' ratings are judged next. Every board powers up in shutdown, where VCC is lowest.
        double shutdownVcc = procedure.regulator.volts(at.supplyVolts(), false);
        Max17061Type.TYPE.pins().forEach(pin -> at.input(pin).defineRail(Max17061Type.RAIL, now -> shutdownVcc));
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
    private List<Load> strings() {
        List<Load> fitted = new ArrayList<>();
        for (int index = 0; index < Max17061Type.CHANNELS; index++) {
            double amps = straps.fullScaleAmps(index);
            at.config().strings().get(index).ifPresent(leds -> fitted.add(new Load(leds, amps)));
        }
        rules.add(FUNCTION.atLeast(
                "led-voltage",
                "The shortest string against the supply",
                Unit.VOLT,
                fitted.stream().mapToDouble(Load::volts).min().orElseThrow(),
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
                forcedOv().orElse(converter.restVolts(at.supplyVolts()) * Boost.divider(at.config())),
                Specs.OV_UNDERVOLTAGE.at(tolerances)));
        return fitted.stream()
                .filter(string -> Sink.tested(testVolts(string), shortVolts()) != StringState.UNUSED)
                .toList();
    }

    private void stage(List<Load> strings) {
        double divider = Boost.divider(at.config());
        double trip = Specs.OV_THRESHOLD.at(tolerances) / divider;
        double ledVolts = strings.stream().mapToDouble(Load::volts).max().orElseThrow();
        double needed = ledVolts + straps.headroomVolts();
        double least = strings.stream()
                .mapToDouble(string -> string.volts() + string.amps * Specs.SINK_OHMS.at(tolerances))
                .max()
                .orElseThrow();
        FullLoad load = new FullLoad(
                at,
                converter,
                straps.switchHertz(),
                strings.stream().map(this::sink).toList(),
                Boost.dividerOhms(at.config()),
                least,
                needed < trip ? needed : trip - Specs.OV_HYSTERESIS.typ() / divider / 2);
        InductorSelection inductor =
                new InductorSelection(converter, straps.oscillator(0), at.supplyVolts(), load.vout(), load.amps());
        rules.add(inductor.stability());
        rules.add(PartRules.inductorResistance(at, Specs.INDUCTOR_OHMS.typ()));
        rules.addAll(load.converterRules());
        rules.addAll(PartRules.of(
                at, load, Math.max(inductor.peakAmps(), load.point().peakAmps()), trip));
        if (needed < trip) {
            rules.add(FUNCTION.atMost(
                    "soft-start",
                    "The time to charge the output",
                    Unit.SECOND,
                    chargingSeconds(strings, least),
                    Specs.SOFT_START.at(tolerances)));
        }
        rules.add(FUNCTION.atMost("output-ripple", "Peak to peak", Unit.VOLT, load.rippleVolts(), Specs.RIPPLE.typ()));
        rules.add(FUNCTION.atMost("over-voltage", "The output against the trip point", Unit.VOLT, needed, trip));
        // The data sheet's own divider trips just past the rating, and only warns unless the LEDs need that much.
        rules.add((needed > Specs.PIN_RATING.typ() || trip > Boost.ratedVolts(tolerances) ? RATING : ADVICE)
                .atMost(
                        "output-rating",
                        "The trip point against the LX and FB pins",
                        Unit.VOLT,
                        trip,
                        Specs.PIN_RATING.typ()));
        forcedOv().ifPresent(volts -> {
            rules.add(FUNCTION.atMost(
                    "over-voltage", "OV as the board drives it", Unit.VOLT, volts, Specs.OV_THRESHOLD.at(tolerances)));
            rules.add(new Criterion.Choice(
                    "output-rating",
                    RATING,
                    "OV must follow the divider, or nothing limits the output",
                    "driven",
                    List.of("open")));
        });
        rules.add(load.mismatch(straps.headroomVolts(), shortVolts()));
        rules.add(ADVICE.atMost(
                "string-mismatch",
                "Against the lower of the two stated limits",
                Unit.VOLT,
                load.mismatchVolts(),
                Specs.TOLERATED_MISMATCH.typ()));
        rules.add(RATING.atMost(
                "die-temperature",
                "At full load",
                Unit.CELSIUS,
                load.dieCelsius(Specs.ACTIVE_CURRENT.at(tolerances), load.sinkWatts()),
                Specs.JUNCTION.typ()));
    }

    /** Runs the converter from the start of soft-start until every string has its current, at {@code litVolts}. */
    private double chargingSeconds(List<Load> strings, double litVolts) {
        Boost boost = new Boost(at.config(), at);
        PowerStage stage = boost.stage();
        stage.rest(at.supplyVolts());
        for (int index = 0; index < strings.size(); index++) {
            stage.channel(index).connect(strings.get(index).leds, Damage.StringDamage.NONE);
            stage.channel(index).sink(strings.get(index).amps, Specs.SINK_OHMS.at(tolerances), 1);
        }
        boost.softStart().begin(0);
        for (long now = 0; now < LONGEST_START; ) {
            stage.advance(now, at.supplyVolts(), Damage.NONE);
            long next = Math.min(LONGEST_START, boost.update(now, State.SOFT_START, straps, Wave.ALWAYS, Damage.NONE));
            if (stage.vout(next) >= litVolts) {
                return FullLoad.lastWhere(nanos -> stage.vout((long) nanos) >= litVolts, (double) next, (double) now)
                        / Nanos.SECOND;
            }
            now = next;
        }
        return Nanos.seconds(LONGEST_START);
    }

    /** The voltage on OV, if the board drives that pin and so overrides the divider. */
    private OptionalDouble forcedOv() {
        Input ov = at.input(Max17061Type.OV);
        return ov.drive() instanceof Drive.Open ? OptionalDouble.empty() : OptionalDouble.of(ov.drivenVolts(0));
    }

    private Channel sink(Load string) {
        return FullLoad.sink(string.leds, string.amps, Specs.SINK_OHMS.at(tolerances));
    }

    private double testVolts(Load string) {
        return sink(string).pinVoltsDrawing(converter.restVolts(at.supplyVolts()), Specs.TEST_CURRENT.typ());
    }

    private double shortVolts() {
        return regulator.shortVolts(at.supplyVolts());
    }
}
