package dev.blemu.cli.script;

import dev.blemu.cli.command.AlwaysCommand;
import dev.blemu.cli.command.CommandException;
import dev.blemu.cli.command.Invariant;
import dev.blemu.cli.command.Outcome;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.command.Verb;
import dev.blemu.core.value.Format;
import dev.blemu.protocol.Event;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Plays steps on a bench, up to the first that fails. */
public final class ScriptPlayer {
    private static final Set<Event.Type> RECORDED = Set.copyOf(Event.Type.selectable());

    /** Hears what a script does, in order. */
    public interface Listener {
        default void began(Step.Single step) {}

        void ended(Step.Single step, Outcome outcome);

        /** {@code watched} says whether a {@code watch} has asked for the event. */
        void heard(Event event, boolean watched);

        /** Something that the user should know before trusting the verdict. It starts with its place, and comes once. */
        void noted(String note);
    }

    /**
     * Why a script stopped.
     *
     * @param badInput whether the script was wrong, rather than the bench
     * @param summary one line that starts with the place
     * @param cause one sentence on what went wrong
     * @param details what was expected, what came, when, and what led up to it
     */
    public record Stop(Line line, boolean badInput, String summary, String cause, String details) {
        /** The summary, with the details indented below it. */
        public String report() {
            return (summary + "\n" + details.indent(2)).stripTrailing();
        }
    }

    private record Watching(Step.Single step, Invariant invariant) {}

    private final Remote remote;
    private final Listener listener;
    private final Deque<Long> turns = new ArrayDeque<>();
    private final Set<String> notes = new HashSet<>();
    private final List<Watching> invariants = new ArrayList<>();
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
            try {
                stop = play(repeat.body());
            } finally {
                turns.removeLast();
            }
        }
        return stop;
    }

    /** Lets each {@code always ... for} run out its time, and then gives the verdict of every {@code always}. */
    public Optional<Stop> finish() {
        for (Watching each : invariants) {
            try {
                each.invariant.runOut();
            } catch (CommandException e) {
                return Optional.of(badInput(each.step.line(), e));
            }
        }
        return stopWatching();
    }

    /** Ends every {@code always} here and now, and gives their verdict. */
    public Optional<Stop> stopWatching() {
        for (Watching each : invariants) {
            if (!each.invariant.cancel() && !each.invariant.hasTimeLimit()) {
                note(each.step.line(), "no bench time passed after this 'always', so it has checked only one instant");
            }
            expectations += each.invariant.violation().isEmpty() ? 1 : 0;
        }
        Optional<Stop> stop = firstViolated().map(ScriptPlayer::violated);
        invariants.clear();
        return stop;
    }

    /** The first {@code always} that has failed, by the events taken in so far. It is watched no more. */
    public Optional<Stop> takeViolation() {
        Optional<Watching> first = firstViolated();
        first.ifPresent(each -> {
            invariants.remove(each);
            each.invariant.cancel();
        });
        return first.map(ScriptPlayer::violated);
    }

    /** Whether any {@code always} is being watched. */
    public boolean isWatching() {
        return !invariants.isEmpty();
    }

    /** Passes a note on to the listener, unless it has had it. */
    public void note(Line line, String text) {
        String note = line.place() + ": " + text;
        if (notes.add(note)) {
            listener.noted(note);
        }
    }

    private Optional<Stop> single(Step.Single step) {
        Line line = step.line();
        remote.clock().checkpoint();
        listener.began(step);
        Outcome outcome;
        try {
            outcome = step.command() instanceof AlwaysCommand always
                    ? watch(step, always)
                    : step.command().run(remote);
        } catch (CommandException e) {
            return Optional.of(badInput(line, e));
        }
        remote.pump(Duration.ZERO);
        listener.ended(step, outcome);
        outcome.notes().forEach(text -> note(line, text));
        expectations += step.verb() == Verb.EXPECT && outcome.failure().isEmpty() ? 1 : 0;
        return takeViolation()
                .or(() -> outcome.failure()
                        .map(failure -> failed(
                                line, failure, Format.nanos(remote.clock().now()) + turn(), remote.recentEvents())));
    }

    /** A loop may come to the same line many times. It is then watched only once. */
    private Outcome watch(Step.Single step, AlwaysCommand always) {
        Optional<Watching> earlier =
                invariants.stream().filter(each -> each.step.equals(step)).findFirst();
        if (earlier.isPresent() && !earlier.get().invariant.hasTimeLimit()) {
            return Outcome.watching(List.of());
        }
        Invariant invariant = always.start(remote);
        // The new one covers all that is left of the earlier one's time.
        earlier.ifPresent(old -> {
            old.invariant.cancel();
            if (old.invariant.violation().isEmpty()) {
                invariants.remove(old);
                expectations++;
            }
        });
        invariants.add(new Watching(step, invariant));
        return Outcome.watching(invariant.notes());
    }

    private Optional<Watching> firstViolated() {
        return invariants.stream()
                .filter(each -> each.invariant.violation().isPresent())
                .min(Comparator.comparingLong(
                        each -> each.invariant.violation().orElseThrow().nanos()));
    }

    private String turn() {
        return turns.isEmpty()
                ? ""
                : ", in turn " + turns.stream().map(String::valueOf).collect(Collectors.joining("."))
                        + " of the repeat";
    }

    private static Stop violated(Watching watching) {
        Invariant.Violation violation = watching.invariant.violation().orElseThrow();
        return failed(watching.step.line(), violation.failure(), Format.nanos(violation.nanos()), violation.events());
    }

    private static Stop failed(Line line, Outcome.Failure failure, String when, List<String> events) {
        String details = failure.report() + "\nat bench time " + when
                + (events.isEmpty() ? "" : "\nlast events:\n" + String.join("\n", events));
        return new Stop(line, false, line.place() + ": " + line.shown(), failure.sentence(), details);
    }

    private static Stop badInput(Line line, CommandException error) {
        return new Stop(line, true, line.locate(error), error.getMessage(), "");
    }
}
