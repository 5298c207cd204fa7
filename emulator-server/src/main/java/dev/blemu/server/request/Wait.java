package dev.blemu.server.request;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.monitor.Monitor;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.Time;
import dev.blemu.protocol.WaitRequest;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.bench.Pacer;
import dev.blemu.server.bench.Progress;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One request to let bench time pass. It works in slices, between which others get their turn, up to a budget. */
public final class Wait implements WaitRequest.Visitor<Progress> {
    /** Some seconds of work. A settled or cycling bench needs a few thousand events at most, for a wait of any length. */
    static final int MAX_EVENTS = 500_000;

    /** How often a wait on the realtime clock looks whether its goal has been reached. */
    private static final long REALTIME_TICK = 2 * Nanos.MILLISECOND;

    private final HostedBench hosted;
    private final SessionMonitors monitors;
    private final long budget;
    private long left;
    private long spent;
    private @Nullable Goal goal;

    Wait(HostedBench hosted, SessionMonitors monitors, long nanos, long budget) {
        this.hosted = hosted;
        this.monitors = monitors;
        this.left = nanos;
        this.budget = budget;
    }

    /** Reads a length of time, which is the parameter {@code field}. */
    public static long nanos(String field, Time time) {
        if (time instanceof Time.Exact exact && exact.nanos() >= 0 && exact.nanos() <= Values.MAX_NANOS) {
            return exact.nanos();
        }
        // The parser also words the error for an exact time that is out of range.
        return InputException.inField(
                field, () -> Values.nanos(Binder.toJson(time).toString()));
    }

    @Override
    public Progress advance(WaitRequest.Advance request) {
        return hosted.isRealtime() ? hosted.whenCaughtUp(this::sleep) : hosted.use(this::slice);
    }

    @Override
    public Progress advanceToPin(WaitRequest.AdvanceToPin request) {
        if (hosted.isRealtime()) {
            throw new ProtocolException(
                    ProtocolException.REFUSED,
                    "clock.advanceToPin needs the manual clock; subscribe to pin events instead");
        }
        return pursue(bench -> new Goal.FirstEvent(bench, List.of(Event.Type.PIN), Optional.empty()));
    }

    @Override
    public Progress advanceToEvent(WaitRequest.AdvanceToEvent request) {
        List<Event.Type> types = Subscription.types(request.types());
        Optional<Monitor> monitor = request.monitor().map(id -> monitors.on(hosted, id));
        return pursue(bench -> new Goal.FirstEvent(bench, types, monitor));
    }

    @Override
    public Progress advanceUntil(WaitRequest.AdvanceUntil request) {
        return pursue(bench -> outcome(bench, request.check(), true));
    }

    @Override
    public Progress advanceWhile(WaitRequest.AdvanceWhile request) {
        return pursue(bench -> outcome(bench, request.check(), false));
    }

    /** Takes its goal off the bench. This is for when it has ended, or its client has gone. */
    void close() {
        if (goal != null) {
            hosted.release(goal::remove);
            goal = null;
        }
    }

    private Goal outcome(Bench bench, String check, boolean tripsOn) {
        return new Goal.Outcome(bench.monitors()
                .start(SessionMonitors.condition(bench, check, false), tripsOn, bench.now(), left, trip -> {}));
    }

    private Progress pursue(Function<Bench, Goal> factory) {
        return hosted.whenCaughtUp(bench -> {
            target(bench);
            Goal wanted = factory.apply(bench);
            goal = wanted;
            return hosted.isRealtime() ? watch(bench, wanted, bench.now()) : slice(bench);
        });
    }

    /** On the realtime clock the goal keeps the exact moment, and the reply comes up to a tick after it. */
    private Progress watch(Bench bench, Goal wanted, long lastLook) {
        long now = bench.now();
        left -= Math.max(0, now - lastLook);
        return wanted.isReached() || left <= 0
                ? done(bench)
                : new Progress.Paused(
                        Math.min(left, REALTIME_TICK), () -> hosted.whenCaughtUp(later -> watch(later, wanted, now)));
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

    private Progress slice(Bench bench) {
        long target = target(bench);
        if (goal == null
                ? bench.advanceTo(target, Pacer.EVENTS_PER_SLICE)
                : bench.advanceTo(target, Pacer.EVENTS_PER_SLICE, goal::isReached)) {
            return done(bench);
        }
        spent += Pacer.EVENTS_PER_SLICE;
        if (spent >= budget) {
            close();
            throw stopped(
                    bench,
                    target,
                    "one wait may run " + budget + " events, and the bench neither settles nor repeats a cycle that"
                            + " could be skipped. Wait again to go on, or end the ramp or wave that keeps it busy");
        }
        left = target - bench.now();
        return new Progress.Paused(Pacer.SLICE_PAUSE, () -> hosted.use(this::slice));
    }

    private long target(Bench bench) {
        return InputException.inField("by", () -> bench.after(left));
    }

    private Progress done(Bench bench) {
        Result result = goal == null ? new Result.BenchTime(bench.now()) : goal.result(bench);
        close();
        return new Progress.Done(result);
    }

    private static ProtocolException stopped(Bench bench, long target, String why) {
        return new ProtocolException(
                ProtocolException.STOPPED,
                "the wait stopped at bench time " + Format.nanos(bench.now()) + ", with "
                        + Format.nanos(target - bench.now()) + " to go: " + why);
    }
}
