package dev.blemu.server.request;

import dev.blemu.core.bus.Message;
import dev.blemu.core.event.Event.Transfer;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.Notification;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.mapping.DescriptionMapper;
import dev.blemu.server.mapping.EventMapper;
import dev.blemu.server.text.EventText;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The events that a client has asked for, queued until its connection can take them. It follows the selected bench. */
public final class Subscription {
    static final int MAX_QUEUED = 10_000;

    /** The most that the queued transfers may have carried between them. */
    static final int MAX_QUEUED_BYTES = 1 << 20;

    /** A notification, which is made only when it is sent. Events dropped before it are counted in {@code missed}. */
    private record Queued(Supplier<Notification> notification, int bytes, long missed) {}

    private final Runnable onEvents;
    private final Deque<Queued> queue = new ArrayDeque<>();
    private long missed;
    private int queuedBytes;
    private volatile List<Event.Type> types = List.of();
    private boolean withText;
    private @Nullable HostedBench watched;
    private Runnable stop = () -> {};

    Subscription(Runnable onEvents) {
        this.onEvents = onEvents;
    }

    /** The next notification. */
    public Optional<Notification> poll() {
        if (types.isEmpty()) {
            return Optional.empty();
        }
        Queued next;
        synchronized (queue) {
            next = queue.poll();
            long gap = next == null ? missed : next.missed;
            if (gap > 0) {
                if (next == null) {
                    missed = 0;
                } else {
                    queue.addFirst(new Queued(next.notification, next.bytes, 0));
                }
                return Optional.of(notification(new Event.Missed(gap), List.of()));
            }
            queuedBytes -= next == null ? 0 : next.bytes;
        }
        return Optional.ofNullable(next).map(queued -> queued.notification.get());
    }

    /** At most how many notifications are waiting. */
    public int backlog() {
        if (types.isEmpty()) {
            return 0;
        }
        synchronized (queue) {
            return queue.isEmpty() && missed == 0 ? 0 : 2 * queue.size() + 1;
        }
    }

    /** Replaces the types wanted, and gives them. */
    List<Event.Type> subscribe(HostedBench bench, SessionRequest.Subscribe request) {
        List<Event.Type> chosen = types(request.types());
        attach(bench, chosen);
        withText = request.text();
        if (chosen.isEmpty()) {
            synchronized (queue) {
                queue.clear();
                queuedBytes = 0;
                missed = 0;
            }
        }
        return chosen;
    }

    /** The types with these names, or all if there is no list. */
    static List<Event.Type> types(Optional<List<String>> names) {
        return names.map(given ->
                        given.stream().map(Subscription::type).distinct().toList())
                .orElse(Event.Type.selectable());
    }

    /** Sends an event that is for this client alone, if it takes any. It is never dropped. */
    void tell(Event event) {
        if (!types.isEmpty()) {
            add(() -> notification(event, List.of()), 0, true);
        }
    }

    void follow(HostedBench bench) {
        attach(bench, types);
    }

    void close() {
        stop.run();
        stop = () -> {};
        watched = null;
    }

    /** Keeps its listener while the bench stays the same, so no event slips by, and changes nothing if it throws. */
    private void attach(HostedBench bench, List<Event.Type> chosen) {
        if (chosen.isEmpty()) {
            close();
        } else if (!bench.equals(watched)) {
            String name = bench.name();
            List<Description.Register> registers = bench.use(DescriptionMapper::registers);
            Consumer<dev.blemu.core.event.Event> listener = event -> add(
                    () -> notification(EventMapper.of(name, event), registers),
                    event instanceof Transfer transfer ? bytes(transfer) : 0,
                    false);
            bench.watch(
                    kind -> types.contains(EventMapper.typeOf(kind)),
                    listener,
                    nanos -> add(() -> notification(new Event.Deleted(name, nanos), registers), 0, true));
            close();
            watched = bench;
            stop = () -> bench.unwatch(listener);
        }
        types = chosen;
    }

    private Notification notification(Event event, List<Description.Register> registers) {
        return new Notification(event, withText ? Optional.of(EventText.line(event, registers)) : Optional.empty());
    }

    /** The type that a subscriber means, who may write it in the plural. */
    private static Event.Type type(String given) {
        String singular = Names.fold(given).replaceFirst("s$", "");
        boolean known = Event.Type.selectable().stream().map(Names::word).anyMatch(singular::equals);
        return InputException.inField(
                "types",
                () -> Names.pick("event type", known ? singular : given, Event.Type.selectable(), Names::word));
    }

    private static int bytes(Transfer transfer) {
        return transfer.messages().stream().mapToInt(Message::length).sum();
    }

    /** A {@code vital} one is never dropped: a subscriber that missed it would listen for ever. */
    private void add(Supplier<Notification> notification, int bytes, boolean vital) {
        boolean first;
        synchronized (queue) {
            if (!vital && (queue.size() >= MAX_QUEUED || queuedBytes + bytes > MAX_QUEUED_BYTES)) {
                missed++;
                return;
            }
            first = queue.isEmpty();
            queue.add(new Queued(notification, bytes, missed));
            queuedBytes += bytes;
            missed = 0;
        }
        if (first) {
            onEvents.run();
        }
    }
}
