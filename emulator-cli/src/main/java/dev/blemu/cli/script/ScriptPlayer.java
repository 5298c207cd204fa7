package dev.blemu.cli.script;

import dev.blemu.cli.command.CommandException;
import dev.blemu.cli.command.Outcome;
import dev.blemu.cli.command.Remote;
import dev.blemu.core.value.Format;
import dev.blemu.protocol.Event;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Plays steps on a bench, up to the first that fails. */
public final class ScriptPlayer {
    private static final Set<Event.Type> RECORDED =
            Set.of(Event.Type.TRANSFER, Event.Type.STATE, Event.Type.FAULT, Event.Type.PIN, Event.Type.WARNING);

    /** Hears what a script does, in order. */
    public interface Listener {
        default void began(Step.Single step) {}

        void ended(Step.Single step, Outcome outcome);

        /** {@code watched} says whether a {@code watch} has asked for the event. */
        void heard(Event event, boolean watched);
    }

    /**
     * Why a script stopped.
     *
     * @param badInput whether the script was wrong, rather than the bench
     * @param summary one line that starts with the place
     * @param cause one sentence on what went wrong
     * @param details what was expected, what came, when, and what led up to it
     */
    public record Stop(Line line, boolean badInput, String summary, String cause, String details) {}

    private final Remote remote;
    private final Listener listener;
    private final Deque<Long> turns = new ArrayDeque<>();
    private long expectations;

    public ScriptPlayer(Remote remote, Listener listener) {
        this.remote = remote;
        this.listener = listener;
        remote.record(RECORDED, event -> listener.heard(event, remote.isWatched(event)));
    }

    /** How many expectations have held. */
    public long expectations() {
        return expectations;
    }

    public Optional<Stop> play(List<Step> steps) {
        for (Step step : steps) {
            Optional<Stop> stop = step instanceof Step.Repeat repeat ? repeat(repeat) : single((Step.Single) step);
            if (stop.isPresent()) {
                return stop;
            }
        }
        return Optional.empty();
    }

    private Optional<Stop> repeat(Step.Repeat repeat) {
        Optional<Stop> stop = Optional.empty();
        for (long turn = 1; turn <= repeat.times() && stop.isEmpty(); turn++) {
            turns.addLast(turn);
            stop = play(repeat.body());
            turns.removeLast();
        }
        return stop;
    }

    private Optional<Stop> single(Step.Single step) {
        Line line = step.line();
        listener.began(step);
        Outcome outcome;
        try {
            outcome = step.command().run(remote);
        } catch (CommandException e) {
            return Optional.of(new Stop(line, true, line.locate(e), e.getMessage(), ""));
        }
        remote.pump(Duration.ZERO);
        listener.ended(step, outcome);
        if (outcome.failure().isEmpty()) {
            expectations += step.expects() ? 1 : 0;
            return Optional.empty();
        }
        String turn = turns.isEmpty()
                ? ""
                : ", in turn " + turns.stream().map(String::valueOf).collect(Collectors.joining("."))
                        + " of the repeat";
        List<String> events = remote.recentEvents();
        Outcome.Failure failure = outcome.failure().get();
        String details = failure.report() + "\nat bench time " + Format.nanos(remote.now()) + turn
                + (events.isEmpty() ? "" : "\nlast events:\n" + String.join("\n", events));
        return Optional.of(new Stop(line, false, line.place() + ": " + line.shown(), failure.sentence(), details));
    }
}
