package dev.blemu.server.bench;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.event.Event;
import dev.blemu.core.time.Clock;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import dev.blemu.server.scope.OnDemandScope;
import dev.blemu.server.scope.Scope;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A bench in a server, and the lock that gives it to one thread at a time. Its parts do everything else. */
public final class HostedBench {
    private final String name;
    private final BoardSource board;
    private final Bench bench;
    private final Warnings warnings;
    private final Snapshots snapshots;
    private final OnDemandScope scope;
    private final HeldBus heldBus = new HeldBus(this);

    /** Null on the manual clock. */
    private final @Nullable Pacer pacer;

    /** Each subscriber, with what to tell it if the bench is deleted. */
    private final Map<Consumer<Event>, LongConsumer> watchers = new LinkedHashMap<>();

    private volatile @Nullable InputReporter reporter;
    private boolean closed;

    public HostedBench(
            String name, BoardSource board, Bench bench, Clock clock, ScheduledExecutorService timers, Limits limits) {
        this.name = name;
        this.board = board;
        this.bench = bench;
        warnings = new Warnings(name);
        snapshots = new Snapshots(limits.snapshots());
        scope = new OnDemandScope(bench);
        bench.events().listen(kind -> kind == Event.Warning.class, warnings);
        pacer = clock instanceof Clock.Realtime ? new Pacer(name, bench, clock, timers, this::tick) : null;
    }

    public String name() {
        return name;
    }

    /** The board as {@code bench.create} took it. */
    public BoardSource board() {
        return board;
    }

    public Settings settings() {
        return bench.settings();
    }

    public boolean isRealtime() {
        return pacer != null;
    }

    public HeldBus heldBus() {
        return heldBus;
    }

    /** Brings the bench up to its clock, and runs {@code action} on it with the lock held. */
    public synchronized <T> T use(Function<Bench, T> action) {
        if (closed) {
            throw new ProtocolException(
                    ProtocolException.REFUSED,
                    "the bench '" + name + "' has been deleted; select another with bench.use");
        }
        while (pacer != null && !pacer.catchUp()) {
            // The bridge calls whenCaughtUp, which pauses between slices. USB/IP and the recorder cannot pause.
        }
        return run(action);
    }

    /** As {@link #use}, but the thread serves other clients for as long as a realtime bench is still catching up. */
    public synchronized Progress whenCaughtUp(Function<Bench, Progress> action) {
        if (closed || pacer == null) {
            return use(action);
        }
        return pacer.catchUp() ? run(action) : new Progress.Paused(Pacer.SLICE_PAUSE, () -> whenCaughtUp(action));
    }

    /** Attaches a listener to a new bench, before any of its time has passed. */
    public synchronized <T extends InputListener> T attach(Function<Bench, T> factory) {
        T listener = factory.apply(bench);
        reporter = new InputReporter(bench, listener);
        return listener;
    }

    /** Brings the bench up to its clock, and detaches its listener. */
    public synchronized void detach() {
        InputReporter leaving = reporter;
        if (leaving != null) {
            use(Bench::now);
            reporter = null;
            leaving.detach();
        }
    }

    /**
     * Has {@code listener} hear these kinds of event from now on, on whichever thread is using the bench.
     *
     * @param onDelete gets the bench time, if the bench is deleted first
     */
    public synchronized void watch(
            Predicate<Class<? extends Event>> kinds, Consumer<Event> listener, LongConsumer onDelete) {
        use(caughtUp -> {
            caughtUp.events().listen(kinds, listener);
            watchers.put(listener, onDelete);
            return name;
        });
    }

    public synchronized void unwatch(Consumer<Event> listener) {
        bench.events().ignore(listener);
        watchers.remove(listener);
    }

    /** Runs {@code action}, which only takes something off the bench, even if that has been deleted. */
    public synchronized void release(Consumer<Bench> action) {
        action.accept(bench);
    }

    /** Whether its recording, if it has one, holds every input so far. This waits up to {@code patience} for that, without the lock. */
    public boolean isRecorded(Duration patience) {
        InputReporter present = reporter;
        return present == null || present.isRecorded(patience);
    }

    public synchronized Scope scope() {
        return scope.get();
    }

    /** Ends the bench and its files. No request is carried out after this. */
    public synchronized void close() {
        if (closed) {
            return;
        }
        heldBus.stopWhoeverHolds();
        detach();
        closed = true;
        // A connection that has the bench selected still refers to it, so its largest part is freed here.
        snapshots.clear();
        watchers.values().forEach(onDelete -> onDelete.accept(bench.now()));
        if (pacer != null) {
            pacer.cancel();
        }
        heldBus.benchDeleted();
    }

    // The methods below are for an action that has been given to use(), and so holds the lock.

    /** Carries out an input. Every change to the bench must come through here, or it is not recorded. */
    <R extends Result> R input(Input input, Supplier<R> action) {
        return reporter == null ? action.get() : reporter.input(input, action);
    }

    /** The same, for an input that is a request. */
    public <R extends Result> R input(Request<?> request, Supplier<R> action) {
        return reporter == null ? action.get() : reporter.input(new Input.Requested(request), action);
    }

    /** Runs a reset or a restore, which ends any open transfer and sets the bench's time. */
    public void rewind(Runnable action) {
        heldBus.endTransfer();
        action.run();
        if (pacer != null) {
            pacer.afterRewind();
        }
    }

    /** How often the bench has fallen behind the wall clock. */
    public long slips() {
        return pacer == null ? 0 : pacer.slips();
    }

    public Warnings warnings() {
        return warnings;
    }

    public Snapshots snapshots() {
        return snapshots;
    }

    boolean isClosed() {
        return closed;
    }

    private <T> T run(Function<Bench, T> action) {
        try {
            return reporter == null ? action.apply(bench) : reporter.turn(action);
        } finally {
            if (pacer != null) {
                pacer.afterUse(!watchers.isEmpty(), reporter != null);
            }
        }
    }

    private synchronized void tick() {
        if (!closed && pacer != null && pacer.catchUpOnTick()) {
            use(Bench::now);
        }
    }
}
