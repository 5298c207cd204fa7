package dev.blemu.junit;

import dev.blemu.client.link.Link;
import dev.blemu.client.link.LinkException;
import dev.blemu.protocol.Notification;
import dev.blemu.protocol.SessionRequest;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Keeps a bench's latest events. A thread takes them as they come, since the server drops the newest of a backlog. */
final class Transcript {
    private static final int MAX_EVENTS = 200;
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private final Link connection;
    private final Deque<String> events = new ArrayDeque<>();
    private long dropped;

    /** Listens until {@code connection} is closed. */
    Transcript(Link connection) {
        this.connection = connection;
        connection.call(new SessionRequest.Subscribe(Optional.empty(), true));
        Thread listener = new Thread(this::listen, "blemu-transcript");
        listener.setDaemon(true);
        listener.start();
    }

    synchronized String text() {
        // The server sends the events that it has queued before any reply.
        connection.call(new SessionRequest.Hello(Optional.empty()));
        takeWhatHasCome();
        return (dropped > 0 ? "(" + dropped + " earlier events are left out)\n" : "") + String.join("\n", events);
    }

    private void listen() {
        try {
            while (true) {
                takeWhatHasCome();
                // Waiting inside nextEvent would keep the connection from its other users.
                LockSupport.parkNanos(POLL_NANOS);
            }
        } catch (LinkException closed) {
            // The test is over.
        }
    }

    private synchronized void takeWhatHasCome() {
        for (Optional<Notification> event = connection.nextEvent(Duration.ZERO);
                event.isPresent();
                event = connection.nextEvent(Duration.ZERO)) {
            events.add(event.get().text().orElseThrow());
            if (events.size() > MAX_EVENTS) {
                events.remove();
                dropped++;
            }
        }
    }
}
