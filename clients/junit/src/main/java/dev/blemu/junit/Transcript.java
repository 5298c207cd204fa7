package dev.blemu.junit;

import dev.blemu.client.Blemu;
import dev.blemu.client.ConnectionException;
import dev.blemu.core.value.Format;
import dev.blemu.protocol.Fields;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/** Keeps a bench's latest events. A thread takes them as they come, since the server drops the newest of a backlog. */
final class Transcript {
    private static final int MAX_EVENTS = 200;
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final Set<String> HEADING = Set.of("type", "bench", "nanos");

    private final Blemu connection;
    private final Deque<Fields> events = new ArrayDeque<>();
    private long dropped;

    /** Listens until {@code connection} is closed. */
    Transcript(Blemu connection) {
        this.connection = connection;
        connection.subscribe();
        Thread listener = new Thread(this::listen, "blemu-transcript");
        listener.setDaemon(true);
        listener.start();
    }

    synchronized String text() {
        // The server sends the events that it has queued before any reply.
        connection.call("hello", Map.of());
        takeWhatHasCome();
        return (dropped > 0 ? "(" + dropped + " earlier events are left out)\n" : "")
                + events.stream().map(Transcript::line).collect(Collectors.joining("\n"));
    }

    private void listen() {
        try {
            while (true) {
                takeWhatHasCome();
                // Waiting inside nextEvent would keep the connection from its other users.
                LockSupport.parkNanos(POLL_NANOS);
            }
        } catch (ConnectionException closed) {
            // The test is over.
        }
    }

    private synchronized void takeWhatHasCome() {
        for (Optional<Map<String, Object>> event = connection.nextEvent(Duration.ZERO);
                event.isPresent();
                event = connection.nextEvent(Duration.ZERO)) {
            events.add(new Fields(event.get()));
            if (events.size() > MAX_EVENTS) {
                events.remove();
                dropped++;
            }
        }
    }

    private static String line(Fields event) {
        String type = event.text("type");
        String time = event.has("nanos") ? String.format(Locale.ROOT, "%.3f ms", event.whole("nanos") / 1e6) : "";
        String what = type.equals("transfer")
                ? transfer(event)
                : event.members().entrySet().stream()
                        .filter(member -> !HEADING.contains(member.getKey()))
                        .map(member -> member.getKey() + "=" + member.getValue())
                        .collect(Collectors.joining(" "));
        return String.format(Locale.ROOT, "%12s  %-8s  %s", time, type, what);
    }

    /** In i2ctransfer's notation. */
    private static String transfer(Fields event) {
        StringBuilder text = new StringBuilder();
        for (Fields message : event.objects("messages")) {
            List<?> written = message.list("write");
            text.append(message.has("read") ? "r" + message.text("read") : "w" + written.size())
                    .append('@')
                    .append(bytes(List.of(message.get("address"))))
                    .append(bytes(written));
        }
        text.append("-> ");
        event.list("data").forEach(read -> text.append(bytes((List<?>) read)));
        return text + event.text("status");
    }

    private static String bytes(List<?> bytes) {
        return bytes.stream()
                .map(each -> Format.hex(((Number) each).intValue()) + " ")
                .collect(Collectors.joining());
    }
}
