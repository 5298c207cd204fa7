package dev.blemu.server.bench;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.time.Clock;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a realtime bench in step with the wall clock. Every call comes with the bench's lock held. */
public final class Pacer {
    /** The work done in one go. It takes a few milliseconds, so that a long wait does not hold up other clients. */
    public static final int EVENTS_PER_SLICE = 1000;

    /** The pause between two slices, in which the thread looks at its sockets. */
    public static final long SLICE_PAUSE = 100 * Nanos.MICROSECOND;

    /** A bench that needs more events than this to catch up falls behind the wall clock instead. */
    public static final int MAX_CATCH_UP_EVENTS = 50_000;

    /** How late a bench's events may reach subscribers. */
    private static final long WATCHED_TICK = 2 * Nanos.MILLISECOND;

    /** With no subscriber, a bench that is still moving is caught up this often, so that no request has far to go. */
    private static final long UNWATCHED_TICK = Nanos.SECOND;

    private static final Logger LOG = LoggerFactory.getLogger(Pacer.class);

    private final String name;
    private final Bench bench;
    private final Clock clock;
    private final ScheduledExecutorService timers;
    private final Runnable onTick;
    private int catchUpEvents;
    private long slips;
    private @Nullable ScheduledFuture<?> tick;
    private long tickDue = Nanos.NEVER;

    /** {@code onTick} runs on a timer's thread when the bench should be caught up though no request has come. */
    Pacer(String name, Bench bench, Clock clock, ScheduledExecutorService timers, Runnable onTick) {
        this.name = name;
        this.bench = bench;
        this.clock = clock;
        this.timers = timers;
        this.onTick = onTick;
    }

    /** Runs one slice of the overdue events. It gives true once the bench is on time, or has given up. */
    boolean catchUp() {
        if (!bench.advanceTo(clock.due(bench.now()), EVENTS_PER_SLICE)) {
            catchUpEvents += EVENTS_PER_SLICE;
            if (catchUpEvents < MAX_CATCH_UP_EVENTS) {
                return false;
            }
            clock.resume(bench.now());
            if (slips++ == 0) {
                LOG.warn(
                        "{} at {}: the bench has too many events to keep up with the wall clock, and falls behind it",
                        name,
                        Format.nanos(bench.now()));
            }
        }
        catchUpEvents = 0;
        return true;
    }

    /** As {@link #catchUp}, for the timer's tick. If there is more to do, it sets the timer for the next slice. */
    boolean catchUpOnTick() {
        cancel();
        if (timers.isShutdown()) {
            return false;
        }
        if (catchUp()) {
            return true;
        }
        tickDue = bench.now();
        tick = timers.schedule(onTick, SLICE_PAUSE, TimeUnit.NANOSECONDS);
        return false;
    }

    /**
     * Sets the timer after the bench has been used.
     *
     * @param watched whether a subscriber waits for its events
     * @param captured whether its waveforms are drawn, which move even when it has no events
     */
    void afterUse(boolean watched, boolean captured) {
        clock.due(bench.now());
        long next = captured ? bench.now() : bench.nextEvent();
        long due = Math.max(next, bench.now() + (watched ? WATCHED_TICK : UNWATCHED_TICK));
        if (due < tickDue && !timers.isShutdown()) {
            cancel();
            tickDue = due;
            tick = timers.schedule(onTick, due - bench.now(), TimeUnit.NANOSECONDS);
        }
    }

    /** A reset or a restore has set the bench's time. */
    void afterRewind() {
        clock.resume(bench.now());
        cancel();
    }

    long slips() {
        return slips;
    }

    void cancel() {
        if (tick != null) {
            tick.cancel(false);
        }
        tick = null;
        tickDue = Nanos.NEVER;
    }
}
