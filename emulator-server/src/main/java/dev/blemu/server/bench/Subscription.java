package dev.blemu.server.bench;

import dev.blemu.core.event.Event;
import dev.blemu.core.value.InputException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The events that a client has asked for, queued until its connection can take them. It follows the selected bench. */
public final class Subscription {
    static final int MAX_QUEUED = 10_000;

    /** Events that were dropped before {@code event} are counted in {@code missed}. */
    private record Queued(String bench, Event event, long missed) {}

    private final Runnable onEvents;
    private final Deque<Queued> queue = new ArrayDeque<>();
    private long missed;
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
                    queue.addFirst(new Queued(next.bench, next.event, 0));
                }
                return Optional.of(EventDocuments.missed(gap));
            }
        }
        return Optional.ofNullable(next).map(queued -> EventDocuments.of(queued.bench, queued.event));
    }

    /** At most how many notifications are waiting. */
    public int backlog() {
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
            Consumer<Event> listener = event -> offer(bench.name(), event);
            bench.watch(kind -> types.contains(EventDocuments.typeOf(kind)), listener);
            close();
            watched = bench;
            stop = () -> bench.unwatch(listener);
        }
        types = chosen;
    }

    private void offer(String bench, Event event) {
        boolean first;
        synchronized (queue) {
            if (queue.size() >= MAX_QUEUED) {
                missed++;
                return;
            }
            first = queue.isEmpty();
            queue.add(new Queued(bench, event, missed));
            missed = 0;
        }
        if (first) {
            onEvents.run();
        }
    }
}
