package dev.blemu.core.monitor;

import dev.blemu.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The monitors of one bench. They only read it, and are no part of its state, so they outlast a reset or a restore.
 *
 * <p>A bench skips the cycles of a chip that repeats itself. What a monitor has not seen in one whole cycle cannot happen in
 * the others, so a skip waits for that cycle. Walking a cycle gives the same result as skipping it.
 */
public final class Monitors {
    private final List<Monitor> active = new ArrayList<>();

    /** The only chip that has acted since {@link #aloneSince}. */
    private @Nullable String alone;

    private long aloneSince;

    /** Starts to watch for {@code nanos}, or for ever. The monitor trips, perhaps at once, when the condition is {@code tripsOn}. */
    public Monitor start(Condition condition, boolean tripsOn, long now, long nanos, Consumer<Monitor.Reading> onTrip) {
        Monitor monitor = new Monitor(condition, tripsOn, Nanos.plus(now, nanos), reading -> {
            walkNextCycle();
            onTrip.accept(reading);
        });
        walkNextCycle();
        monitor.judge(now);
        if (!monitor.isOver()) {
            active.add(monitor);
        }
        return monitor;
    }

    public void stop(Monitor monitor) {
        active.remove(monitor);
    }

    /** Allows no skip until a whole cycle from now has been walked. */
    public void walkNextCycle() {
        alone = null;
    }

    /** The chip with this name has acted. */
    public void updated(String chip, long now) {
        if (!chip.equals(alone)) {
            alone = chip;
            aloneSince = now;
        }
        changed(now);
    }

    /** Something has happened that a condition may depend on. */
    public void changed(long now) {
        active.forEach(monitor -> monitor.judge(now));
        active.removeIf(Monitor::isOver);
    }

    /** Time is about to move to {@code time}. If an event is due then, the bench can be read only up to just before it. */
    public void passing(long time, boolean eventIsDue) {
        active.forEach(monitor -> monitor.pass(time, eventIsDue ? time - 1 : time));
        active.removeIf(Monitor::isOver);
    }

    /** The first trip up to {@code time}, which no event comes at or before; or {@link Nanos#NEVER}. */
    public long tripBy(long time) {
        long first = Nanos.NEVER;
        for (Monitor monitor : active) {
            first = Math.min(first, monitor.tripBy(time));
        }
        return first;
    }

    /** How far towards {@code until} time may jump over cycles of {@code chip}, one of which has just ended. */
    public long skipLimit(String chip, long now, long period, long until) {
        long limit = chip.equals(alone) && now - aloneSince >= period ? until : now;
        for (Monitor monitor : active) {
            limit = limit > now ? monitor.skipLimit(chip, limit) : limit;
        }
        return limit;
    }

    /** A reset or a restore has set the bench's time. */
    public void rewound(long from, long to) {
        active.forEach(monitor -> monitor.shift(to - from));
        walkNextCycle();
        changed(to);
    }
}
