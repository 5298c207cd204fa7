package dev.blemu.core.monitor;

import dev.blemu.core.time.Nanos;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Watches one condition up to a deadline. It <em>trips</em> at the first moment at which the condition has a given outcome. */
public final class Monitor {
    /** How the condition stood at a time. */
    public record Reading(long nanos, boolean holds, Object value) {}

    private final Condition condition;
    private final boolean tripsOn;
    private final Optional<Crossings> crossings;
    private final Consumer<Reading> onTrip;
    private long deadline;
    private @Nullable Reading last;
    private long patternEnd;

    /** The condition is known not to trip up to this time, unless an event comes first. */
    private long clearUntil;

    /** A trip that lies ahead, unless an event comes first. */
    private long tripAhead = Nanos.NEVER;

    Monitor(Condition condition, boolean tripsOn, long deadline, Consumer<Reading> onTrip) {
        this.condition = condition;
        this.tripsOn = tripsOn;
        this.deadline = deadline;
        this.onTrip = onTrip;
        crossings = condition instanceof Condition.OnQuantity quantity
                        && !quantity.trace().isStepwise()
                ? Optional.of(new Crossings(quantity, tripsOn))
                : Optional.empty();
    }

    public Condition condition() {
        return condition;
    }

    /** Whether it has tripped or passed its deadline. */
    public boolean isOver() {
        return last != null;
    }

    public boolean hasTripped() {
        return last != null && last.holds == tripsOn;
    }

    /** How long it has yet to watch; nothing if it has no deadline. */
    public OptionalLong left(long now) {
        return deadline == Nanos.NEVER ? OptionalLong.empty() : OptionalLong.of(isOver() ? 0 : deadline - now);
    }

    /** The reading at the trip, or else at the deadline, or else now. */
    public Reading reading(long now) {
        return last != null ? last : read(now);
    }

    /** Something has happened on the bench, which voids all that was worked out ahead. */
    void judge(long now) {
        clearUntil = now;
        tripAhead = Nanos.NEVER;
        patternEnd = Nanos.plus(now, condition.trace().patternNanos());
        Reading reading = read(now);
        if (reading.holds == tripsOn) {
            trip(reading);
        }
    }

    /** When it will trip if no event comes up to {@code time}, or {@link Nanos#NEVER} if not by then. */
    long tripBy(long time) {
        long end = Math.min(time, deadline);
        if (tripAhead == Nanos.NEVER && end > clearUntil && crossings.isPresent()) {
            tripAhead = crossings.get().first(clearUntil, end, patternEnd);
            clearUntil = end;
        }
        return tripAhead <= end ? tripAhead : Nanos.NEVER;
    }

    /** Time moves to {@code time}. The trace can be read up to {@code readable}, which is that time or just before it. */
    void pass(long time, long readable) {
        long trip = tripBy(readable);
        if (trip != Nanos.NEVER) {
            trip(read(trip));
        } else if (time > deadline) {
            last = read(deadline);
        }
    }

    /** How far time may jump over cycles of {@code chip}, once a whole one has been watched. */
    long skipLimit(String chip, long until) {
        long trip = condition.trace().isIndependentOf(chip) ? tripBy(until) : Nanos.NEVER;
        return Nanos.first(until, deadline, trip - 1);
    }

    /** The bench's time has been set, and the time that is left stays the same. */
    void shift(long nanos) {
        deadline = deadline == Nanos.NEVER ? deadline : deadline + nanos;
    }

    private Reading read(long time) {
        Object value = condition.trace().at(time);
        return new Reading(time, condition.holds(value), value);
    }

    private void trip(Reading reading) {
        last = reading;
        onTrip.accept(reading);
    }
}
