package dev.blemu.server.request;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.event.Event;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.Time;
import dev.blemu.protocol.WaitRequest;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.bench.Pacer;
import dev.blemu.server.bench.Progress;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;

/** One request to let bench time pass. It works in slices, between which others get their turn, up to a budget. */
public final class Wait implements WaitRequest.Visitor<Progress> {
    /** Some seconds of work. A settled or cycling bench needs a few thousand events at most, for a wait of any length. */
    static final int MAX_EVENTS = 500_000;

    private final HostedBench hosted;
    private final long budget;
    private long left;
    private long spent;

    Wait(HostedBench hosted, long nanos, long budget) {
        this.hosted = hosted;
        this.left = nanos;
        this.budget = budget;
    }

    /** Reads the length of a wait. */
    public static long nanos(Time time) {
        if (time instanceof Time.Exact exact && exact.nanos() >= 0 && exact.nanos() <= Values.MAX_NANOS) {
            return exact.nanos();
        }
        // The parser also words the error for an exact time that is out of range.
        return InputException.inField(
                "by", () -> Values.nanos(Binder.toJson(time).toString()));
    }

    @Override
    public Progress advance(WaitRequest.Advance request) {
        return hosted.isRealtime()
                ? hosted.whenCaughtUp(this::sleep)
                : slice((bench, target) -> bench.advanceTo(target, Pacer.EVENTS_PER_SLICE));
    }

    @Override
    public Progress advanceToPin(WaitRequest.AdvanceToPin request) {
        if (hosted.isRealtime()) {
            throw new ProtocolException(
                    ProtocolException.REFUSED,
                    "clock.advanceToPin needs the manual clock; subscribe to pin events instead");
        }
        return slice(Wait::stepToPin);
    }

    private Progress sleep(Bench bench) {
        long target = target(bench);
        long slips = hosted.slips();
        Function<Bench, Progress> wake = later -> {
            if (later.now() < target && hosted.slips() > slips) {
                throw stopped(
                        later,
                        target,
                        "the bench has too many events to keep up with the wall clock. Use the manual clock");
            }
            return done(later);
        };
        return left == 0 ? done(bench) : new Progress.Paused(left, () -> hosted.whenCaughtUp(wake));
    }

    /** {@code step} runs at most a slice of events, and says whether the wait is over. */
    private Progress slice(BiPredicate<Bench, Long> step) {
        return hosted.use(bench -> {
            long target = target(bench);
            if (step.test(bench, target)) {
                return done(bench);
            }
            spent += Pacer.EVENTS_PER_SLICE;
            if (spent >= budget) {
                throw stopped(
                        bench,
                        target,
                        "one wait may run " + budget + " events, and the bench neither settles nor repeats a cycle that"
                                + " could be skipped. Wait again to go on, or end the ramp or wave that keeps it busy");
            }
            left = target - bench.now();
            return new Progress.Paused(Pacer.SLICE_PAUSE, () -> slice(step));
        });
    }

    private long target(Bench bench) {
        return InputException.inField("by", () -> bench.after(left));
    }

    private static boolean stepToPin(Bench bench, long target) {
        AtomicBoolean changed = new AtomicBoolean();
        Consumer<Event> listener = event -> changed.set(true);
        bench.events().listen(kind -> kind == Event.Pin.class, listener);
        try {
            for (int done = 0; done < Pacer.EVENTS_PER_SLICE; done++) {
                if (bench.advanceTo(target, 1) || changed.get()) {
                    return true;
                }
            }
            return false;
        } finally {
            bench.events().ignore(listener);
        }
    }

    private static Progress done(Bench bench) {
        return new Progress.Done(new Result.BenchTime(bench.now()));
    }

    private static ProtocolException stopped(Bench bench, long target, String why) {
        return new ProtocolException(
                ProtocolException.STOPPED,
                "the wait stopped at bench time " + Format.nanos(bench.now()) + ", with "
                        + Format.nanos(target - bench.now()) + " to go: " + why);
    }
}
