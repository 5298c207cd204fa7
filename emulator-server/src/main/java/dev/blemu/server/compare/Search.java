package dev.blemu.server.compare;

import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Board;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.spec.Reading;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the scenario that fits a capture best. It changes one thing at a time, for as long as that helps. */
final class Search {
    /** Each round changes one thing, and there are not many more things than this. */
    private static final int MAX_ROUNDS = 16;

    /** Off, and on in each of the three modes. */
    private static final List<Integer> CONTROLS = List.of(0x00, 0x05, 0x01, 0x03);

    private static final Comparator<Player> BEST_FIRST = Comparator.comparingLong(Player::differences)
            .thenComparingInt(player -> player.scenario().assumptions());

    /** {@code settled} are the readings whose other value fits worse, whatever PWMI was. */
    record Fit(Player best, List<Reading> settled) {}

    private final Settings base;
    private final List<Corner> corners;
    private final List<Reading> open;
    private final Survey survey;
    private final Spool spool;

    /** {@code open} are the readings that the user has not chosen. */
    Search(Settings base, List<Corner> corners, List<Reading> open, Survey survey, Spool spool) {
        this.base = base;
        this.corners = corners;
        this.open = open;
        this.survey = survey;
        this.spool = spool;
    }

    /** The user's readings, and the chips as the first reads show them. */
    Scenario first() {
        Map<String, Scenario.Start> starts = new TreeMap<>();
        survey.views()
                .forEach((chip, view) -> starts.put(
                        chip,
                        new Scenario.Start(
                                view.found(HostView.CONTROL).orElse(Scenario.Start.RESET.control()),
                                view.found(HostView.BRIGHTNESS).orElse(Scenario.Start.RESET.brightness()),
                                Optional.empty())));
        return new Scenario(base.flipped(), starts, List.of());
    }

    List<Reading> open() {
        return open;
    }

    Fit from(Scenario start) {
        Scenario present = start;
        for (int round = 1; ; round++) {
            Scenario centre = present;
            List<Player> players = new ArrayList<>(
                    play(Stream.of(Stream.of(centre), open.stream().map(centre::toggling), otherStarts(centre))
                            .flatMap(each -> each)
                            .distinct()
                            .toList()));

            players.addAll(withPwmiFitted(players));
            Player best = Collections.min(players, BEST_FIRST);
            if (best.scenario().equals(centre) || round == MAX_ROUNDS) {
                return new Fit(
                        best,
                        open.stream()
                                .filter(reading -> players.stream()
                                        .filter(player -> player.scenario()
                                                        .flipped()
                                                        .contains(reading)
                                                != best.scenario().flipped().contains(reading))
                                        .allMatch(player -> player.differences() > best.differences()))
                                .toList());
            }
            present = best.scenario();
        }
    }

    /** Plays the whole capture under each scenario, in one pass. */
    List<Player> play(List<Scenario> scenarios) {
        return play(scenarios, Long.MAX_VALUE);
    }

    /** The same for the transfers that begin up to a time. */
    List<Player> play(List<Scenario> scenarios, long until) {
        List<Player> players = scenarios.stream()
                .map(scenario -> new Player(base, corners, scenario, survey.origin()))
                .toList();
        spool.visit(transfer -> {
            if (transfer.nanos() <= until) {
                players.forEach(player -> player.play(transfer));
            }
            return transfer.nanos() <= until && !players.isEmpty();
        });
        return players;
    }

    private Stream<Scenario> otherStarts(Scenario scenario) {
        return survey.views().entrySet().stream().flatMap(each -> {
            Scenario.Start start = scenario.start(each.getKey());
            HostView view = each.getValue();
            // To assume that a write was ignored would excuse any byte that is read back.
            Stream<Scenario.Start> controls = CONTROLS.stream()
                    .filter(control -> view.found(HostView.CONTROL).isEmpty()
                            && !(view.hasBlindWrite() && (control & HostView.PWM_SEL) != 0))
                    .map(control -> new Scenario.Start(control, start.brightness(), start.pwmi()));
            Stream<Scenario.Start> levels = Stream.concat(
                            Stream.of(Scenario.Start.RESET.brightness()), view.found(HostView.BRIGHTNESS).stream())
                    .map(level -> new Scenario.Start(start.control(), level, start.pwmi()));
            return Stream.of(
                            controls,
                            levels,
                            Stream.of(new Scenario.Start(start.control(), start.brightness(), Optional.empty())))
                    .flatMap(starts -> starts)
                    .map(other -> scenario.with(each.getKey(), other));
        });
    }
    /**
     * Tries the duty that a settled filter would have, and a full one. If a difference is left, the filter may have been moving. A level is
     * linear in the duty at any moment, so each try gives a better one.
     */
    private List<Player> withPwmiFitted(List<Player> players) {
        List<Guess> guesses = players.stream()
                .flatMap(player -> player.duties().entrySet().stream()
                        .filter(duty -> hasFreePwmi(duty.getKey()))
                        .flatMap(duty -> Stream.of(duty.getValue(), 0xFF)
                                .distinct()
                                .map(code -> new Guess(player, duty.getKey(), code))))
                .toList();
        List<Player> tried = play(guesses.stream().map(Guess::scenario).toList());
        List<Player> refined = play(IntStream.range(0, guesses.size())
                .boxed()
                .flatMap(index -> guesses.get(index).refined(tried.get(index)).stream())
                .map(Guess::scenario)
                .distinct()
                .toList());
        return Stream.concat(tried.stream(), refined.stream()).toList();
    }

    private boolean hasFreePwmi(String chip) {
        return base.board().chips().stream()
                .anyMatch(each -> each.name().equals(chip)
                        && !base.board()
                                .isDriven(
                                        new Board.Terminal(base.board().chips().indexOf(each), "PWMI")));
    }

    /** A duty of a chip's PWMI, in 255ths, that may fit better than the one that {@code player} has had. */
    private record Guess(Player player, String chip, int duty) {
        Scenario scenario() {
            Scenario.Start start = player.scenario().start(chip);
            return player.scenario()
                    .with(chip, new Scenario.Start(start.control(), start.brightness(), Optional.of(duty)));
        }

        Optional<Guess> refined(Player tried) {
            int before = player.scenario().start(chip).pwmi().orElse(0);
            double gain = player.excess(chip) - tried.excess(chip);
            return tried.differences() == 0 || gain == 0
                    ? Optional.empty()
                    : Optional.of(new Guess(tried, chip, (int) Math.max(
                            0, Math.min(0xFF, Math.round(before + (duty - before) * player.excess(chip) / gain)))));
        }
    }
}
