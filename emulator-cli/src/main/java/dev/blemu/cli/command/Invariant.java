package dev.blemu.cli.command;

import dev.blemu.protocol.Verdict;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** An {@code always} that is being watched. */
public final class Invariant {
    /**
     * The first moment at which the check was false.
     *
     * @param events the last ones before it, as lines
     */
    public record Violation(Outcome.Failure failure, long nanos, List<String> events) {}

    private final Remote remote;
    private final Comparison comparison;
    private final Optional<Window> window;
    private final RemoteMonitor monitor;
    private OptionalLong end = OptionalLong.empty();

    Invariant(Remote remote, Comparison comparison, Optional<Window> window) {
        this.remote = remote;
        this.comparison = comparison;
        this.window = window;
        monitor = comparison.watch(
                remote, window.stream().mapToLong(Window::nanos).findFirst(), false, false);
    }

    /** See {@link Outcome#notes}. */
    public List<String> notes() {
        return comparison.notes();
    }

    public boolean hasTimeLimit() {
        return window.isPresent();
    }

    /** Lets the bench run on until its time limit has passed, if it has one. */
    public void runOut() {
        if (window.isPresent()) {
            Verdict sofar = monitor.read();
            remote.clock()
                    .advanceTo(
                            sofar.nanos() + sofar.left().orElseThrow(),
                            Stops.at(monitor),
                            window.get().time());
        }
    }

    /** Stops watching, and says whether any bench time has passed since it began. */
    public boolean cancel() {
        if (end.isEmpty()) {
            end = OptionalLong.of(monitor.stop().nanos());
        }
        return end.getAsLong() != monitor.start();
    }

    /** As far as the connection's events have been taken in. */
    public Optional<Violation> violation() {
        return monitor.trip()
                .map(trip -> new Violation(
                        comparison
                                .outcome(
                                        false,
                                        window.map(Window::text).orElse(" at all times"),
                                        comparison.show(trip.value()),
                                        "")
                                .failure()
                                .orElseThrow(),
                        trip.nanos(),
                        monitor.eventsBeforeTrip()));
    }
}
