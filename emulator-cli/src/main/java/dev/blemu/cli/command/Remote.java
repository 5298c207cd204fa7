package dev.blemu.cli.command;

import dev.blemu.cli.view.RecentEvents;
import dev.blemu.client.link.Endpoint;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.Notification;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.server.text.EventText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A connection to a bench, as commands use it: requests that blame the right word, and the bench's events. */
public final class Remote implements AutoCloseable {
    private final Endpoint link;
    private final BenchClock clock;
    private final List<Consumer<Event>> extraListeners = new ArrayList<>();
    private final RecentEvents recent = new RecentEvents();
    private @Nullable Description description;
    private @Nullable List<Description.Register> registers;
    private Set<Event.Type> recorded = Set.of();
    private Set<Event.Type> watched = Set.of();
    private Consumer<Event> listener = event -> {};
    private @Nullable NavigableMap<Long, Long> busSpans;

    public Remote(Endpoint link) {
        this.link = link;
        clock = new BenchClock(link, () -> pump(Duration.ZERO));
    }

    /** Sends a request that has no word to blame. */
    public <R extends Result> R call(Request<R> request) {
        return send(request);
    }

    /** Sends a request. If it is refused, the error goes to the word that {@code blame} gives for the field at fault. */
    <R extends Result> R call(Function<String, Word> blame, Request<R> request) {
        try {
            return send(request);
        } catch (ProtocolException e) {
            String field = e.field().orElse("");
            // A fault's keys are the user's own words; the other fields are only the wire's names for them.
            boolean named = request instanceof BenchRequest.InjectFault && !field.equals("kind");
            throw blame.apply(field).error(named ? e.getMessage() : e.reason());
        }
    }

    /** Makes a bench, selects it, and gives its name. */
    public String create(CreateBench settings) {
        description = null;
        registers = null;
        recent.clear();
        return call(settings).bench();
    }

    public void use(String bench) {
        description = null;
        registers = null;
        call(new SessionRequest.UseBench(bench));
    }

    public Description description() {
        if (description == null) {
            description = call(new BenchRequest.Describe());
        }
        return description;
    }

    public List<Description.Register> registers() {
        if (registers == null) {
            registers = call(new BenchRequest.ListRegisters()).registers();
        }
        return registers;
    }

    public BenchClock clock() {
        return clock;
    }

    /** From now on, tells the transfers that this connection has made from those of other clients. */
    public Predicate<Event.Transfer> ownTransfers() {
        NavigableMap<Long, Long> spans = new TreeMap<>();
        busSpans = spans;
        return transfer -> Optional.ofNullable(spans.lowerEntry(transfer.nanos()))
                .filter(span -> transfer.nanos() <= span.getValue())
                .isPresent();
    }

    /** Shows {@code extra} every event that comes, until it is {@linkplain #ignore ignored}. */
    void listen(Consumer<Event> extra) {
        extraListeners.add(extra);
    }

    void ignore(Consumer<Event> extra) {
        extraListeners.remove(extra);
    }

    /** Keeps the last events of these types for {@link #recentEvents}, and shows {@code heard} every event that comes. */
    public void record(Set<Event.Type> types, Consumer<Event> heard) {
        recorded = types;
        listener = heard;
        subscribe();
    }

    /** Asks for events of these types, or of all if there are none, on behalf of {@code watch}. */
    void watch(List<Word> types) {
        Optional<List<String>> names =
                Optional.of(types.stream().map(Word::text).toList()).filter(given -> !given.isEmpty());
        watched = Set.copyOf(call(field -> types.get(0), new SessionRequest.Subscribe(names, false))
                .types());
        subscribe();
    }

    void stopWatching() {
        watched = Set.of();
        subscribe();
    }

    public boolean isWatching() {
        return !watched.isEmpty();
    }

    /** Whether {@code watch} has asked for this event. */
    public boolean isWatched(Event event) {
        return watched.contains(event.type())
                || (isWatching() && !Event.Type.selectable().contains(event.type()));
    }

    /** Takes in the events that have come, waiting up to {@code wait} for the first. */
    public void pump(Duration wait) {
        for (Optional<Notification> next = link.nextEvent(wait);
                next.isPresent();
                next = link.nextEvent(Duration.ZERO)) {
            Event event = next.get().event();
            extraListeners.forEach(extra -> extra.accept(event));
            // Where cycles are skipped depends on how waits are split, which is of no interest in a report.
            if (event instanceof Event.Tripped || (event instanceof Event.Skipped && !isWatched(event))) {
                continue;
            }
            if (recorded.contains(event.type())) {
                recent.add(event);
            }
            listener.accept(event);
        }
    }

    /** An event of this bench as a line of text. */
    public String line(Event event) {
        return EventText.line(event, registers());
    }

    public List<String> recentEvents() {
        return recentEventsNow().get();
    }

    /** The same, kept for later. */
    Supplier<List<String>> recentEventsNow() {
        RecentEvents copy = recent.copy();
        return () -> copy.lines(this::line);
    }

    @Override
    public void close() {
        link.close();
    }

    private <R extends Result> R send(Request<R> request) {
        if (busSpans == null || !(request instanceof BusRequest)) {
            return link.call(request);
        }
        long before = clock.now();
        R result = link.call(request);
        busSpans.put(before, clock.now());
        return result;
    }

    private void subscribe() {
        List<String> types = Stream.concat(recorded.stream(), watched.stream())
                .distinct()
                .map(Names::word)
                .toList();
        call(new SessionRequest.Subscribe(Optional.of(types), false));
    }
}
