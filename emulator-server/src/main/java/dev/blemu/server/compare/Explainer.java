package dev.blemu.server.compare;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks for faults that would account for the differences that no setting removes. */
final class Explainer {
    private static final int MAX_MISHAPS = 3;

    // How long, and through how many events, a fault is given to show.
    private static final long PATIENCE = 60 * Nanos.SECOND;
    private static final int MAX_EVENTS = 5000;

    /** More than a read takes, up to its data. */
    private static final long JUST_BEFORE = Nanos.MILLISECOND;

    /** A mishap that accounts for something, if it came between these times of the capture. {@code from} is missing if it may be older than the capture. */
    record Explanation(Mishap mishap, OptionalLong from, long to) {}

    /** {@code fit} is that of the scenario with all the mishaps, and {@code old} are those that the first read of a fault register has shown. */
    record Account(List<Explanation> explanations, List<Mishap> old, Search.Fit fit) {}

    private record Candidate(Scenario scenario, Explanation explanation) {}

    private final Search search;
    private final long origin;

    Explainer(Search search, long origin) {
        this.search = search;
        this.origin = origin;
    }

    Account explain(Search.Fit plain) {
        List<Explanation> explanations = new ArrayList<>();
        Search.Fit fit = plain;
        while (explanations.size() < MAX_MISHAPS && fit.best().clue().isPresent()) {
            Player present = fit.best();
            Player.Clue clue = present.clue().orElseThrow();
            // How a fault reads may itself depend on a reading.
            Optional<Candidate> found = best(List.of(present.scenario()), clue)
                    .or(() -> best(
                            search.open().stream()
                                    .map(present.scenario()::toggling)
                                    .toList(),
                            clue));
            if (found.isEmpty()) {
                break;
            }
            // One that lasts may spoil all that follows, so it is judged only after the search has had the chance to
            // end it.
            Search.Fit next = search.from(found.get().scenario);
            if (next.best().differences() >= present.differences()) {
                break;
            }
            explanations.add(found.get().explanation);
            fit = next;
        }
        // The search may have changed them since. They come after those from before the capture.
        List<Mishap> all = fit.best().scenario().mishaps();
        int old = all.size() - explanations.size();
        return new Account(
                IntStream.range(0, explanations.size())
                        .mapToObj(index -> new Explanation(
                                all.get(old + index), explanations.get(index).from, explanations.get(index).to))
                        .toList(),
                all.subList(0, old),
                fit);
    }

    /** One that accounts for the clue, and leaves the fewest differences. */
    private Optional<Candidate> best(List<Scenario> scenarios, Player.Clue clue) {
        List<Candidate> candidates = search.play(scenarios, clue.agreed()).stream()
                .flatMap(player -> Arrays.stream(Mishap.Kind.values())
                        .filter(kind -> clue.register() == HostView.FAULT || kind == Mishap.Kind.DROPOUT)
                        .flatMap(kind -> candidates(player, kind, clue)))
                .toList();
        List<Player> players =
                search.play(candidates.stream().map(Candidate::scenario).toList());
        return IntStream.range(0, players.size())
                .boxed()
                .filter(index -> players.get(index)
                        .clue()
                        .map(next -> next.nanos() > clue.nanos())
                        .orElse(true))
                .min(Comparator.comparingLong(index -> players.get(index).differences()))
                .map(candidates::get);
    }

    /** {@code player} stands where the register last agreed. */
    private Stream<Candidate> candidates(Player player, Mishap.Kind kind, Player.Clue clue) {
        Scenario scenario = player.scenario();
        OptionalLong latency;
        try {
            latency = latency(player, new Mishap(kind, clue.chip(), 0), clue);
        } catch (InputException notOnThisBoard) {
            return Stream.empty();
        }
        long from = clue.agreed() - latency.orElse(0);
        OptionalLong known = from > origin ? OptionalLong.of(from) : OptionalLong.empty();
        long earliest = Scenario.powerOn(origin);
        return Stream.of(
                        new Explanation(
                                new Mishap(
                                        kind,
                                        clue.chip(),
                                        Math.max(earliest, from + (clue.nanos() - clue.agreed()) / 2)),
                                known,
                                clue.nanos()),
                        new Explanation(new Mishap(kind, clue.chip(), clue.agreed()), known, clue.nanos()),
                        new Explanation(
                                new Mishap(kind, clue.chip(), Math.max(clue.agreed(), clue.nanos() - JUST_BEFORE)),
                                known,
                                clue.nanos()),
                        new Explanation(new Mishap(kind, clue.chip(), earliest), OptionalLong.empty(), clue.nanos()))
                .distinct()
                .map(explanation -> new Candidate(
                        scenario.with(Stream.concat(scenario.mishaps().stream(), Stream.of(explanation.mishap))
                                .toList()),
                        explanation));
    }

    /** How long the mishap takes to show the clue's value, if it does so with no further transfer. */
    private static OptionalLong latency(Player player, Mishap mishap, Player.Clue clue) {
        Model model = player.usual();
        Bench bench = model.bench();
        Snapshot before = bench.snapshot();
        long start = bench.now();
        try {
            mishap.inputs(bench, player.scenario().mishaps()).stream()
                    .filter(input -> input.nanos() == 0)
                    .forEach(input -> input.apply(bench));
            BooleanSupplier shows = () -> model.peek(clue.chip(), clue.register()) == clue.value();
            bench.advanceTo(start + PATIENCE, MAX_EVENTS, shows);
            return shows.getAsBoolean() ? OptionalLong.of(bench.now() - start) : OptionalLong.empty();
        } finally {
            bench.restore(before);
        }
    }
}
