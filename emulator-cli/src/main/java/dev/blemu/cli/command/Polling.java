package dev.blemu.cli.command;

import dev.blemu.core.value.Codes;
import dev.blemu.core.value.Format;
import dev.blemu.protocol.Event;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;

/**
 * One run of {@code within} or {@code for} on a command that has to be repeated: real traffic, or a count. It polls ever more
 * seldom, and also after each change on the bench. For a read, the bench also watches what a read would give at every moment,
 * which catches what is too brief for a poll, and tells whether a poll that ends late has seen something that came in time.
 */
final class Polling {
    /** Polls start this far apart at most, and then spread to a hundredth of the time gone by. */
    private static final long FIRST_GAP = 10_000;

    /** On a bench that never rests, polling after every change would take too long. */
    private static final int MAX_CHANGES = 10_000;

    private static final long NEVER = Long.MAX_VALUE;

    private final Remote remote;
    private final Comparison comparison;
    private final Window window;
    private final List<Event.Type> changeTypes;
    private final boolean showsData;
    private final Set<Integer> begunInPoll = new HashSet<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private Optional<RemoteMonitor> monitor = Optional.empty();
    private long start;
    private long deadline;
    private long changes;
    private long lastChange = Long.MIN_VALUE;
    /** The first change since the last poll that held began, which a later poll may be the first to see. */
    private long firstChange = NEVER;

    private boolean hasHeld;
    private boolean inPoll;
    private boolean pollWasStruck;

    Polling(Remote remote, Verb verb, Comparison comparison, Window window) {
        this.remote = remote;
        this.comparison = comparison;
        this.window = window;
        changeTypes = verb == Verb.WARNINGS
                ? List.of(Event.Type.WARNING)
                : verb == Verb.FAULTS
                        ? List.of(Event.Type.FAULT)
                        : comparison.canBeWatched()
                                ? List.of(Event.Type.STATE, Event.Type.FAULT, Event.Type.PIN)
                                : List.of(Event.Type.STATE, Event.Type.FAULT, Event.Type.PIN, Event.Type.TRANSFER);
        showsData = verb != Verb.WRITE && Codes.looksLikeOne(comparison.value().text());
    }

    Outcome run() {
        Consumer<Event> listener = this::hear;
        start = remote.clock().now();
        deadline = start + window.nanos();
        remote.pump(Duration.ZERO);
        remote.listen(listener);
        try {
            if (comparison.canBeWatched()) {
                monitor = Optional.of(comparison.watch(remote, OptionalLong.empty(), !window.throughout(), true));
            }
            Optional<Outcome> outcome = Optional.empty();
            for (long now = start; outcome.isEmpty(); ) {
                remote.clock().checkpoint();
                long seen = changes;
                long changeBefore = lastChange;
                long began = now;
                long firstBefore = firstChange;
                firstChange = NEVER;
                Observable.Sample sample = poll();
                now = remote.clock().now();
                remote.pump(Duration.ZERO);
                inPoll = false;
                outcome = window.throughout()
                        ? judgeFor(sample, began, Math.min(firstBefore, firstChange))
                        : judgeWithin(sample, began, now, showsData ? lastChange : changeBefore, seen);
                now = outcome.isEmpty() ? pause(now, seen) : now;
            }
            return outcome.get().noting(List.copyOf(notes));
        } finally {
            remote.ignore(listener);
            monitor.ifPresent(RemoteMonitor::close);
        }
    }

    private Observable.Sample poll() {
        inPoll = true;
        pollWasStruck = false;
        begunInPoll.clear();
        return comparison.sample();
    }

    /** {@code change} is the time of the first change since the poll before this one began. */
    private Optional<Outcome> judgeFor(Observable.Sample sample, long began, long change) {
        boolean holds = comparison.holds(sample);
        if (trip() <= deadline) {
            String seen = comparison.show(
                    monitor.flatMap(RemoteMonitor::trip).orElseThrow().value());
            return verdict(false, seen, Window.after(trip() - start));
        }
        // A poll that fails may have seen what came only once the time was over.
        boolean cameLate = monitor.isPresent() ? trip() != NEVER : hasHeld && change != NEVER && change > deadline;
        hasHeld = true;
        return !holds || began >= deadline
                ? verdict(holds || cameLate, sample.text(), Window.after(began - start))
                : Optional.empty();
    }

    /** {@code change} is the time of the last change that the poll can have seen. */
    private Optional<Outcome> judgeWithin(Observable.Sample sample, long began, long ended, long change, long seen) {
        // A fault that stretches the poll holds up the answer itself.
        long cause = pollWasStruck ? ended : monitor.isPresent() ? trip() : change;
        if (comparison.holds(sample)) {
            boolean inTime = ended <= deadline || cause <= deadline;
            return verdict(
                    inTime,
                    sample.text(),
                    " only after " + Format.nanos((cause == NEVER ? ended : Math.max(start, cause)) - start));
        }
        // What came in time, but too late for this poll, gets one more.
        boolean missed =
                monitor.isPresent() ? cause >= began && cause <= deadline : changes > seen && lastChange <= deadline;
        return began < deadline && (ended <= deadline || missed) ? Optional.empty() : verdict(false, sample.text(), "");
    }

    /** Waits for the next poll's turn, and gives the bench time. {@code seen} counts the changes before the last poll. */
    private long pause(long now, long seen) {
        long gap = Math.max(Math.min(FIRST_GAP, window.nanos() / 100 + 1), (now - start) / 100);
        boolean follows = changes <= MAX_CHANGES;
        if (!follows && monitor.isEmpty()) {
            notes.add("the bench changed more than " + MAX_CHANGES
                    + " times, so from then on this was only sampled, and may have missed something brief");
        }
        Optional<RemoteMonitor> untripped =
                monitor.filter(watching -> watching.trip().isEmpty());
        return remote.clock()
                .advanceTo(
                        Math.min(deadline, now + gap),
                        new Stops(
                                follows ? changeTypes : List.of(),
                                untripped,
                                () -> (follows && changes > seen)
                                        || untripped
                                                .flatMap(RemoteMonitor::trip)
                                                .isPresent()),
                        window.time());
    }

    private long trip() {
        return monitor.flatMap(RemoteMonitor::trip).map(Event.Tripped::nanos).orElse(NEVER);
    }

    private Optional<Outcome> verdict(boolean holds, String actual, String when) {
        return Optional.of(comparison.outcome(holds, window.text(), actual, when));
    }

    private void hear(Event event) {
        if (event instanceof Event.Fault fault && fault.change().equals("struck")) {
            begunInPoll.remove(fault.id());
            pollWasStruck |= inPoll && fault.kind().equals("clock-stretch");
        } else if (changeTypes.contains(event.type()) && !(inPoll && event.type() == Event.Type.TRANSFER)) {
            changes++;
            lastChange = ((Event.OnBench) event).nanos();
            firstChange = Math.min(firstChange, lastChange);
            if (event instanceof Event.Fault fault && inPoll && monitor.isEmpty() && window.throughout()) {
                noteIfUnseen(fault);
            }
        }
    }

    private void noteIfUnseen(Event.Fault fault) {
        if (fault.change().equals("began")) {
            begunInPoll.add(fault.id());
        } else if (begunInPoll.remove(fault.id())) {
            notes.add("the fault " + fault.kind()
                    + " came and went while one poll was on the bus, so this may have missed its effect");
        }
    }
}
