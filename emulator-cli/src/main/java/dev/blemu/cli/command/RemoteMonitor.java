package dev.blemu.cli.command;

import dev.blemu.protocol.Event;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A check that the bench is watching. It learns of its trip from an event, so its connection must subscribe to some. */
final class RemoteMonitor implements AutoCloseable {
    private final Remote remote;
    private final SessionRequest.MonitorStarted started;
    private final Consumer<Event> listener = this::hear;
    private Optional<Event.Tripped> trip = Optional.empty();
    private Supplier<List<String>> eventsBeforeTrip = List::of;
    private boolean stopped;

    RemoteMonitor(Remote remote, Word blamed, SessionRequest.StartMonitor request) {
        this.remote = remote;
        started = remote.call(field -> blamed, request);
        remote.listen(listener);
    }

    Scalar id() {
        return Scalar.of(started.id());
    }

    /** The bench time at which it began to watch. */
    long start() {
        return started.nanos();
    }

    /** Its trip, as far as the connection's events have been taken in. */
    Optional<Event.Tripped> trip() {
        return trip;
    }

    /** The last events at the moment of its trip, as lines. */
    List<String> eventsBeforeTrip() {
        return eventsBeforeTrip.get();
    }

    Verdict read() {
        return remote.call(new SessionRequest.ReadMonitor(id()));
    }

    Verdict stop() {
        stopped = true;
        try {
            Verdict verdict = remote.call(new SessionRequest.StopMonitor(id()));
            remote.pump(Duration.ZERO);
            return verdict;
        } finally {
            remote.ignore(listener);
        }
    }

    @Override
    public void close() {
        if (!stopped) {
            stop();
        }
    }

    private void hear(Event event) {
        if (event instanceof Event.Tripped tripped && tripped.id() == started.id()) {
            trip = Optional.of(tripped);
            eventsBeforeTrip = remote.recentEventsNow();
        }
    }
}
