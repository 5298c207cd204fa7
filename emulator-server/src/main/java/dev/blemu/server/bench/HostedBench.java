package dev.blemu.server.bench;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Message;
import dev.blemu.core.bus.Transfer;
import dev.blemu.core.event.Event;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.time.Clock;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import dev.blemu.server.scope.Scope;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A bench in a server: its name, its clock and its snapshots, and the lock that gives it to one thread at a time. */
public final class HostedBench {
    static final int MAX_SNAPSHOTS = 256;
    /** The work done in one go, a few milliseconds' worth, so that a long wait does not hold up other clients. */
    static final int EVENTS_PER_SLICE = 1000;

    /** Long enough for the thread to look at its sockets between two slices. */
    static final long BREATHER = 100 * Nanos.MICROSECOND;

    /** A realtime bench that needs more than this to catch up falls behind the wall clock instead. */
    static final int MAX_CATCH_UP_EVENTS = 50_000;
    /** How late a realtime bench's events may reach subscribers. */
    private static final long WATCHED_TICK = 2 * Nanos.MILLISECOND;
    /** With nobody watching, a bench that is still moving is caught up this often, so no request has far to go. */
    private static final long UNWATCHED_TICK = Nanos.SECOND;

    private static final Logger LOG = LoggerFactory.getLogger(HostedBench.class);

    /** How one message of an open transfer went, and the bytes that it read. */
    public record Sent(BusStatus status, List<Integer> data) {}

    private final String name;
    private final Object board;
    private final Bench bench;
    private final Clock clock;
    private final ScheduledExecutorService timers;
    private final Warnings warnings;
    private final Map<String, Snapshot> snapshots = new LinkedHashMap<>();
    /** Each listener, with what to tell it if the bench is deleted. */
    private final Map<Consumer<Event>, LongConsumer> watchers = new LinkedHashMap<>();

    private int catchUpEvents;
    private long slips;
    private boolean closed;
    private @Nullable ScheduledFuture<?> tick;
    private long tickDue = Nanos.NEVER;
    private @Nullable Transfer open;
    private @Nullable Runnable unplug;
    private @Nullable Scope scope;
    private @Nullable Witness witness;

    /** Whether the witness has been shown an input since the bench was last taken. */
    private boolean shown;

    HostedBench(String name, Object board, Bench bench, Clock clock, ScheduledExecutorService timers) {
        this.name = name;
        this.board = board;
        this.bench = bench;
        this.clock = clock;
        this.timers = timers;
        this.warnings = new Warnings(name);
        bench.events().listen(kind -> kind == Event.Warning.class, warnings);
    }

    public String name() {
        return name;
    }

    /** The board as {@code bench.create} took it: a name or a document. */
    public Object board() {
        return board;
    }

    public Settings settings() {
        return bench.settings();
    }

    public boolean isRealtime() {
        return clock instanceof Clock.Realtime;
    }

    /** Brings the bench up to its clock, and runs {@code action} on it with no other thread in between. */
    public synchronized <T> T use(Function<Bench, T> action) {
        if (closed) {
            throw new ProtocolException(
                    ProtocolException.REFUSED,
                    "the bench '" + name + "' has been deleted; select another with bench.use");
        }
        if (!isRealtime()) {
            return witnessed(action);
        }
        while (!catchUp()) {
            // Those who can pause between the slices have done so.
        }
        return inRealtime(action);
    }

    /** Like {@link #use}, but the thread serves others for as long as a realtime bench is still catching up. */
    synchronized Progress whenCaughtUp(Function<Bench, Progress> action) {
        if (closed || !isRealtime()) {
            return use(action);
        }
        return catchUp() ? inRealtime(action) : new Progress.Paused(BREATHER, () -> whenCaughtUp(action));
    }

    /** Runs {@code action} on a realtime bench that has caught up. */
    private <T> T inRealtime(Function<Bench, T> action) {
        try {
            return witnessed(action);
        } finally {
            clock.due(bench.now());
            scheduleTick();
        }
    }

    /** Carries out a request that acts on this bench at one instant. */
    public Map<String, Object> perform(Request request) {
        return use(caughtUp -> BenchRequests.execute(this, caughtUp, request));
    }

    /** Gives a new bench a witness, before any of its time has passed. */
    public synchronized <W extends Witness> W summon(Function<Bench, W> factory) {
        W summoned = factory.apply(bench);
        witness = summoned;
        return summoned;
    }

    /** Brings the bench up to its clock, and ends what its witness sees. */
    public synchronized void dismissWitness() {
        Witness leaving = witness;
        if (leaving != null) {
            use(unused -> name);
            witness = null;
            leaving.dismissed();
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

    /** The bench's scope, for use inside {@link #use}. It is clipped on at the first call, and until then costs nothing. */
    public synchronized Scope scope() {
        if (scope == null) {
            scope = Scope.clipTo(bench);
        }
        return scope;
    }

    public synchronized void unwatch(Consumer<Event> listener) {
        bench.events().ignore(listener);
        watchers.remove(listener);
    }

    /**
     * Gives the bench's adapter to a host, unless another has it. Only that host may send a transfer message by message.
     *
     * @param onDelete runs, on any thread, if the bench is deleted first
     */
    public synchronized boolean attach(Runnable onDelete) {
        if (closed || unplug != null) {
            return false;
        }
        unplug = onDelete;
        return true;
    }

    /** Frees the adapter, and the bus if its host still holds it. */
    public synchronized void detach() {
        endTransfer();
        unplug = null;
    }

    /**
     * Sends one message. The {@code first} takes the bus, which stays held until {@link #endTransfer}. A later one gives
     * nothing if a reset or a restore has ended its transfer.
     */
    public Optional<Sent> sendMessage(Message message, boolean first) {
        return use(caughtUp ->
                input(HeldSteps.SEND, HeldSteps.params(message, first), () -> send(message, first), HeldSteps::result));
    }

    /** Sends the stop of the transfer that holds the bus, if one does. */
    public synchronized void endTransfer() {
        if (open != null) {
            use(caughtUp -> input(
                    HeldSteps.STOP,
                    Map.of(),
                    () -> {
                        stopOpenTransfer();
                        return Json.object();
                    },
                    result -> result));
        }
    }

    synchronized void close() {
        if (closed) {
            return;
        }
        endTransfer();
        dismissWitness();
        closed = true;
        // A connection that has the bench selected still refers to it.
        snapshots.clear();
        watchers.values().forEach(onDelete -> onDelete.accept(bench.now()));
        cancelTick();
        if (unplug != null) {
            unplug.run();
        }
    }

    // The rest is for actions inside use().

    /** Carries out an input, and shows it to the witness with its result. */
    <T> T input(
            String method, Map<String, Object> params, Supplier<T> action, Function<T, Map<String, Object>> result) {
        Witness present = witness;
        if (present == null) {
            return action.get();
        }
        long start = bench.now();
        shown = true;
        try {
            T done = action.get();
            present.did(start, method, params, result.apply(done));
            return done;
        } catch (InputException | ProtocolException e) {
            present.refused(start, method, params, String.valueOf(e.getMessage()));
            throw e;
        }
    }

    /** How often the bench has fallen behind the wall clock. */
    long slips() {
        return slips;
    }

    boolean isBusHeld() {
        return open != null;
    }

    Warnings warnings() {
        return warnings;
    }

    void snapshot(String label) {
        String key = Names.fold(Benches.checkName(label));
        if (snapshots.size() >= MAX_SNAPSHOTS && !snapshots.containsKey(key)) {
            throw new ProtocolException(
                    ProtocolException.REFUSED,
                    "the bench has " + MAX_SNAPSHOTS + " snapshots, which is the limit; reuse a name");
        }
        snapshots.put(key, bench.snapshot());
    }

    void restore(String label) {
        Snapshot snapshot = snapshots.get(Names.fold(label));
        if (snapshot == null) {
            throw new InputException("name", Names.unknown("snapshot", label, snapshots.keySet()));
        }
        stopOpenTransfer();
        bench.restore(snapshot);
        rewound();
    }

    void reset() {
        stopOpenTransfer();
        bench.reset();
        warnings.clear();
        rewound();
    }

    /** On the manual clock, time that passes outside any input is a wait, or one slice of a long one. */
    private <T> T witnessed(Function<Bench, T> action) {
        Witness present = witness;
        if (present == null) {
            return action.apply(bench);
        }
        long start = bench.now();
        shown = false;
        try {
            return action.apply(bench);
        } finally {
            if (!shown && bench.now() > start) {
                present.did(
                        start,
                        Method.CLOCK_ADVANCE.wireName(),
                        Json.object("by", Format.nanos(bench.now() - start)),
                        Json.object("nanos", bench.now()));
            }
            present.released();
        }
    }

    private Optional<Sent> send(Message message, boolean first) {
        if (first) {
            stopOpenTransfer();
            open = bench.bus().begin();
        }
        if (open == null) {
            return Optional.empty();
        }
        BusStatus status = open.send(message);
        List<List<Integer>> reads = open.data();
        boolean hasRead = message.isRead() && status == BusStatus.OK;
        return Optional.of(new Sent(status, hasRead ? reads.get(reads.size() - 1) : List.of()));
    }

    private void stopOpenTransfer() {
        if (open != null) {
            open.end();
            open = null;
        }
    }

    /** Runs a slice of a realtime bench's overdue events, and says whether it is now on time or has given up. */
    private boolean catchUp() {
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

    private void rewound() {
        clock.resume(bench.now());
        cancelTick();
    }

    private void scheduleTick() {
        // A witness draws waves that are no events, so even a settled bench must not fall far behind.
        long next = witness == null ? bench.nextEvent() : bench.now();
        long due = Math.max(next, bench.now() + (watchers.isEmpty() ? UNWATCHED_TICK : WATCHED_TICK));
        if (due < tickDue && !timers.isShutdown()) {
            cancelTick();
            tickDue = due;
            tick = timers.schedule(this::tick, due - bench.now(), TimeUnit.NANOSECONDS);
        }
    }

    private synchronized void tick() {
        cancelTick();
        if (closed || timers.isShutdown()) {
            return;
        }
        if (catchUp()) {
            use(unused -> name);
        } else {
            tickDue = bench.now();
            tick = timers.schedule(this::tick, BREATHER, TimeUnit.NANOSECONDS);
        }
    }

    private void cancelTick() {
        if (tick != null) {
            tick.cancel(false);
        }
        tick = null;
        tickDue = Nanos.NEVER;
    }
}
