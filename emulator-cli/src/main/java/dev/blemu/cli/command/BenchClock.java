package dev.blemu.cli.command;

import dev.blemu.client.link.Endpoint;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Time;
import dev.blemu.protocol.WaitRequest;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The time of a connection's bench, and the waits that move it. */
public final class BenchClock {
    /** A watched wait goes on this often after it has used up the work that one request may do. */
    private static final int MAX_ROUNDS = 100;

    /** From this round on, it stops if the rounds that are left cannot take it to its end. */
    private static final int TRIAL_ROUNDS = 3;

    private final Endpoint link;
    private final Runnable takeInEvents;
    private Pace pace = Pace.FREE;

    BenchClock(Endpoint link, Runnable takeInEvents) {
        this.link = link;
        this.takeInEvents = takeInEvents;
    }

    public void setPace(Pace next) {
        pace = next;
    }

    /** See {@link Pace#checkpoint}. */
    public void checkpoint() {
        pace.checkpoint();
    }

    public long now() {
        return link.callAsFrame(new BenchRequest.Now(), Duration.ZERO).nanos();
    }

    /** Moves the bench, whatever the pace, and gives the bench time after it. */
    public long move(long nanos) {
        return link.callAsFrame(new WaitRequest.Advance(new Time.Exact(nanos)), Duration.ofNanos(nanos))
                .nanos();
    }

    /** Lets bench time pass, and gives the bench time after it. {@code blamed} gets the error if the wait is refused or stops early. */
    long advance(long nanos, Word blamed) {
        if (!pace.equals(Pace.FREE)) {
            return advanceTo(now() + nanos, Stops.NONE, blamed);
        }
        try {
            return move(nanos);
        } catch (ProtocolException e) {
            throw blamed.error(e.reason());
        }
    }

    /** The same up to a bench time, unless something {@code stops} it earlier. */
    long advanceTo(long target, Stops stops, Word blamed) {
        int rounds = stops.isEmpty() ? 1 : MAX_ROUNDS;
        long now = now();
        takeInEvents.run();
        while (now < target && !stops.isOver().getAsBoolean()) {
            long limit = pace.allow(now, target, !stops.isEmpty());
            if (!pace.equals(Pace.FREE)) {
                now = now();
                takeInEvents.run();
            }
            try {
                now = limit > now && !stops.isOver().getAsBoolean() ? move(limit - now, stops) : now;
            } catch (ProtocolException e) {
                long before = now;
                now = now();
                rounds--;
                boolean hopeless = rounds <= MAX_ROUNDS - TRIAL_ROUNDS
                        && (double) (now - before) * rounds < (double) (target - now);
                if (e.code() != ProtocolException.STOPPED || hopeless) {
                    throw blamed.error(e.reason());
                }
            }
            takeInEvents.run();
        }
        return now;
    }

    private long move(long nanos, Stops stops) {
        if (stops.isEmpty()) {
            return move(nanos);
        }
        // A program that has handed its sleep over may be waiting for an edge.
        List<String> types = Stream.concat(
                        stops.types().stream(), Stream.of(Event.Type.PIN).filter(pin -> !pace.equals(Pace.FREE)))
                .map(Names::word)
                .toList();
        return link.call(
                        new WaitRequest.AdvanceToEvent(
                                new Time.Exact(nanos),
                                Optional.of(types),
                                stops.monitor().map(RemoteMonitor::id)),
                        Duration.ofNanos(nanos))
                .nanos();
    }
}
