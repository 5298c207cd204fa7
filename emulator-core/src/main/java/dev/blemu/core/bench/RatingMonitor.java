package dev.blemu.core.bench;

import dev.blemu.core.chip.Rating;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.PinRule;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;
import dev.blemu.core.warning.Mistake;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/**
 * Warns when a pin, a node or the die of one chip is past its absolute maximum rating. Each warns once, and again only
 * after something outside has changed while it was back within its rating, so a cycle does not flood the log.
 */
final class RatingMonitor implements Stateful {
    private static final double ROUNDING = 1e-9;

    private final List<Input> inputs;
    private final List<Rating> ratings;

    /** A bit for each input, and then for each rating. */
    private long warned;

    private boolean rearm;

    RatingMonitor(Collection<Input> inputs, List<Rating> ratings) {
        this.inputs = List.copyOf(inputs);
        this.ratings = ratings;
    }

    /** Something outside has changed the chip. */
    void touch() {
        rearm = true;
    }

    /** Setting {@code input} has already earned the warning. */
    void skip(Input input) {
        warned |= 1L << inputs.indexOf(input);
    }

    /** Looks at the chip after an update. */
    void check(long now, Consumer<Mistake.Made> warnings) {
        long past = past(now);
        for (long fresh = past & ~warned; fresh != 0; fresh &= fresh - 1) {
            warnings.accept(Mistake.ABSOLUTE_MAXIMUM.made(describe(Long.numberOfTrailingZeros(fresh), now)));
        }
        warned = rearm ? past : warned | past;
        rearm = false;
    }

    boolean findsAny(long now) {
        return past(now) != 0;
    }

    private long past(long now) {
        long past = 0;
        for (int index = 0; index < inputs.size(); index++) {
            Input input = inputs.get(index);
            double volts = input.drivenVolts(now);
            // A ramp is judged by its end when it is set, and must not count as back within the rating on its way
            // there.
            boolean bound = input.drive() instanceof Drive.Ramp ramp
                    && (warned >> index & 1) != 0
                    && isPast(input, ramp.to(), now);
            past |= bound || (volts != 0 && isPast(input, volts, now)) ? 1L << index : 0;
        }
        for (int index = 0; index < ratings.size(); index++) {
            Rating rating = ratings.get(index);
            past |= rating.value().applyAsDouble(now) > rating.tolerated() ? 1L << (inputs.size() + index) : 0;
        }
        return past;
    }

    private static boolean isPast(Input input, double volts, long now) {
        return volts < PinRule.LOWEST_VOLTS || volts > input.ratedVolts(now) + ROUNDING;
    }

    private String describe(int index, long now) {
        if (index < inputs.size()) {
            Input input = inputs.get(index);
            String why = input.rating()
                    .overRail()
                    .filter(over -> input.ratedVolts(now) < input.rating().volts())
                    .map(over -> " (" + Format.quantity(over.volts(), Unit.VOLT) + " above " + over.rail() + ")")
                    .orElse("");
            return input.pin().name() + " is at " + Format.quantity(input.drivenVolts(now), Unit.VOLT)
                    + ", past its absolute maximum rating of "
                    + Format.range(PinRule.LOWEST_VOLTS, input.ratedVolts(now), Unit.VOLT) + why;
        }
        Rating rating = ratings.get(index - inputs.size());
        return rating.node() + " has gone past its absolute maximum rating of "
                + Format.quantity(rating.limit(), rating.unit());
    }

    @Override
    public void state(Tape tape) {
        warned = tape.value(warned);
        rearm = tape.value(rearm);
    }
}
