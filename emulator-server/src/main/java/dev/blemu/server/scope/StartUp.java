package dev.blemu.server.scope;

import dev.blemu.core.event.Event;
import dev.blemu.core.time.Nanos;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One start-up, sampled finely from its first instant until the traces have settled. */
public final class StartUp {
    private static final long FINEST = 20 * Nanos.MICROSECOND;
    /** Later samples are this fraction of the elapsed time apart, which bounds their number at about 1800. */
    private static final int RESOLUTION = 200;

    private static final long LONGEST = 10 * Nanos.SECOND;
    private static final long SHORTEST_REST = 3 * Nanos.MILLISECOND;
    private static final double MOVEMENT = 0.02;
    private static final int MAX_EVENTS = 64;

    private final Probes probes;
    private final long begin;
    private final List<Sample> samples = new ArrayList<>();
    private final List<Event> events = new ArrayList<>();
    /** For the state probe of each chip that has started within it, whether that chip is still starting. */
    private final Map<String, Boolean> starting = new HashMap<>();

    private Sample rest;
    private long restingSince;
    private long due;
    private boolean complete;

    StartUp(Probes probes, long begin) {
        this.probes = probes;
        this.begin = begin;
        this.rest = probes.at(begin);
        this.due = begin;
    }

    public List<Sample> samples() {
        return Collections.unmodifiableList(samples);
    }

    /** The first changes of state and faults within it. */
    public List<Event> events() {
        return Collections.unmodifiableList(events);
    }

    public boolean isComplete() {
        return complete;
    }

    /** Chips that start together share a capture. */
    boolean hasRoomFor(String stateProbe) {
        return !complete && !starting.containsKey(stateProbe);
    }

    void follow(String stateProbe) {
        starting.put(stateProbe, true);
    }

    void hearState(Event.State event, boolean isStarting) {
        starting.replace(event.signal(), isStarting);
        mark(event);
    }

    void mark(Event event) {
        if (!complete && events.size() < MAX_EVENTS) {
            events.add(event);
            restingSince = event.nanos();
        }
    }

    void end() {
        complete = true;
    }

    void pass(long from, long until) {
        for (long at = Math.max(from, due); at < until && !complete; at = due) {
            Sample sample = probes.at(at);
            samples.add(sample);
            if (starting.containsValue(true) || probes.change(rest, sample) > MOVEMENT) {
                rest = sample;
                restingSince = at;
            }
            complete = at - begin > LONGEST || at - restingSince > Math.max(SHORTEST_REST, (restingSince - begin) / 3);
            due = at + Math.max(FINEST, (at - begin) / RESOLUTION);
        }
    }
}
