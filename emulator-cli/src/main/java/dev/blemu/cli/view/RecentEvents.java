package dev.blemu.cli.view;

import dev.blemu.protocol.Event;
import dev.blemu.server.text.EventText;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;

/** The last events of a bench. Polling repeats one transfer, which would push out all else, so repeats are counted. */
public final class RecentEvents {
    private static final int KEPT = 12;

    private record Repeated(Event event, long times) {}

    private final Deque<Repeated> events = new ArrayDeque<>();

    /** Whether two events differ only in their time. */
    public static boolean isRepeat(Event earlier, Event event) {
        if (earlier instanceof Event.Transfer one && event instanceof Event.Transfer other) {
            return one.messages().equals(other.messages())
                    && one.data().equals(other.data())
                    && one.failure().equals(other.failure());
        }
        return earlier.type() == event.type()
                && EventText.what(earlier, List.of()).equals(EventText.what(event, List.of()));
    }

    public void add(Event event) {
        Repeated last = events.peekLast();
        long before = last != null && isRepeat(last.event, event) ? events.removeLast().times : 0;
        events.add(new Repeated(event, before + 1));
        if (events.size() > KEPT) {
            events.remove();
        }
    }

    public RecentEvents copy() {
        RecentEvents copy = new RecentEvents();
        copy.events.addAll(events);
        return copy;
    }

    public void clear() {
        events.clear();
    }

    public List<String> lines(Function<Event, String> line) {
        return events.stream()
                .map(each -> line.apply(each.event) + (each.times > 1 ? "  (x" + each.times + ")" : ""))
                .toList();
    }
}
