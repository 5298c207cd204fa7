package dev.blemu.server.bench;

import dev.blemu.core.bus.Message;
import dev.blemu.core.event.Event;
import dev.blemu.core.value.InputException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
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
    private record Queued(Supplier<Map<String, Object>> params, int bytes, long missed) {}

    private final Runnable onEvents;
    private final Deque<Queued> queue = new ArrayDeque<>();
    private long missed;
    private int queuedBytes;
    private volatile List<String> types = List.of();
    private @Nullable HostedBench watched;
    private Runnable stop = () -> {};

    Subscription(Runnable onEvents) {
        this.onEvents = onEvents;
    }

    /** The next notification's parameters. */
    public Optional<Map<String, Object>> poll() {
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
                    queue.addFirst(new Queued(next.params, next.bytes, 0));
                }
                return Optional.of(EventDocuments.missed(gap));
            }
            queuedBytes -= next == null ? 0 : next.bytes;
        }
        return Optional.ofNullable(next).map(queued -> queued.params.get());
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

    /** Replaces the types wanted, and gives them in their proper spelling. */
    List<String> subscribe(HostedBench bench, List<String> wanted) {
        List<String> chosen = wanted.stream()
                .map(type -> InputException.inField("types", () -> EventDocuments.type(type)))
                .distinct()
                .toList();
        attach(bench, chosen);
        if (chosen.isEmpty()) {
            synchronized (queue) {
                queue.clear();
                queuedBytes = 0;
                missed = 0;
            }
        }
        return chosen;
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
    private void attach(HostedBench bench, List<String> chosen) {
        if (chosen.isEmpty()) {
            close();
        } else if (!bench.equals(watched)) {
            String name = bench.name();
            Consumer<Event> listener = event -> offer(name, event);
            bench.watch(
                    kind -> types.contains(EventDocuments.typeOf(kind)),
                    listener,
                    nanos -> add(() -> EventDocuments.deleted(name, nanos), 0, true));
            close();
            watched = bench;
            stop = () -> bench.unwatch(listener);
        }
        types = chosen;
    }

    private void offer(String bench, Event event) {
        int bytes = 0;
        if (event instanceof Event.Transfer transfer) {
            for (Message message : transfer.messages()) {
                bytes += message.isRead() ? message.length() : message.data().size();
            }
        }
        add(() -> EventDocuments.of(bench, event), bytes, false);
    }

    /** The {@code last} about a bench is never dropped: a subscriber that missed it would listen for ever. */
    private void add(Supplier<Map<String, Object>> params, int bytes, boolean last) {
        boolean first;
        synchronized (queue) {
            if (!last && (queue.size() >= MAX_QUEUED || queuedBytes + bytes > MAX_QUEUED_BYTES)) {
                missed++;
                return;
            }
            first = queue.isEmpty();
            queue.add(new Queued(params, bytes, missed));
            queuedBytes += bytes;
            missed = 0;
        }
        if (first) {
            onEvents.run();
        }
    }
}
