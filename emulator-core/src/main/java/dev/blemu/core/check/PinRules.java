package dev.blemu.core.check;

import static dev.blemu.core.chip.Criterion.Grade.ADVICE;
import static dev.blemu.core.chip.Criterion.Grade.FUNCTION;
import static dev.blemu.core.chip.Criterion.Grade.RATING;

import dev.blemu.core.board.Board;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.Conditions;
import dev.blemu.core.chip.Criterion;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.signal.PinRule;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.List;

/** Holds each input pin of a chip to its absolute maximum rating, at whatever level the board can put on it. */
final class PinRules {
    private static final String RULE = "pin-rating";

    private PinRules() {}

    /** Call it after the chip's own procedure, which says what voltages its rails have. */
    static List<Criterion> of(Board board, int chip, Conditions at) {
        List<Criterion> rules = new ArrayList<>();
        for (Pin pin : at.config().type().pins()) {
            Input input = at.input(pin);
            Board.Terminal terminal = new Board.Terminal(chip, pin.name());
            List<Double> wired = wiredVolts(board, terminal);
            if (wired.isEmpty()) {
                double level = input.drive() instanceof Drive.Ramp ramp ? ramp.to() : input.drivenVolts(0);
                add(rules, input, pin.name() + " as the board sets it", level, FUNCTION);
            }
            wired.forEach(volts -> add(rules, input, pin.name() + " as its wire drives it", volts, FUNCTION));
            if (!board.isDriven(terminal)
                    && (board.host().gpio().contains(terminal)
                            || board.host().pwm().contains(terminal))) {
                add(rules, input, pin.name() + " at the host's logic level", board.logicVolts(), ADVICE);
            }
        }
        return rules;
    }

    /** A limit that follows a rail depends on how the board is run, so it takes {@code railGrade}. */
    private static void add(
            List<Criterion> rules, Input input, String subject, double volts, Criterion.Grade railGrade) {
        if (volts < 0) {
            rules.add(RATING.atLeast(RULE, subject, Unit.VOLT, volts, PinRule.LOWEST_VOLTS));
            return;
        }
        rules.add(RATING.atMost(RULE, subject, Unit.VOLT, volts, input.rating().volts()));
        input.rating()
                .overRail()
                .ifPresent(over -> rules.add(railGrade.atMost(
                        RULE, subject + ", against " + over.rail(), Unit.VOLT, volts, input.ratedVolts(0))));
    }

    /** The levels that other pins drive this one to. A tie to its own supply is part of its drive instead. */
    private static List<Double> wiredVolts(Board board, Board.Terminal terminal) {
        return board.nets().stream()
                .filter(net -> net.inputs().contains(terminal) && !net.tied().contains(terminal))
                .flatMap(net -> net.sources().stream())
                .map(source -> {
                    ChipConfig from = board.chips().get(source.chip());
                    return from.type()
                            .output(source.pin())
                            .map(output -> output.volts().applyAsDouble(from))
                            .orElse(Math.max(from.supplyVolts(), from.value(Component.SUPPLY_MAX)));
                })
                .toList();
    }
}
