package dev.blemu.server.compare;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Board;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.spec.Reading;
import dev.blemu.core.time.Nanos;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the scenario that fits a capture best. It changes one thing at a time, for as long as that helps. */
final class Search {
    /** Each round changes one thing, and there are not many more things than this. */
    private static final int MAX_ROUNDS = 16;

    /** Off, and on in each of the three modes. */
    private static final List<Integer> CONTROLS = List.of(0x00, 0x05, 0x01, 0x03);

    private static final Set<String> FAULT_READINGS = Set.of("channel-bits", "restart", "thermal-bit");

    /** A mishap that ends does so this long after the last read that has shown it. */
    private static final long AFTER_READ = 100 * Nanos.MICROSECOND;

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
        List<Mishap> old = new ArrayList<>();
        survey.views().forEach((chip, view) -> {
            boolean runs = view.found(HostView.FAULT)
                    .filter(value -> (value & HostView.BL_STAT) != 0)
                    .isPresent();
            starts.put(
                    chip,
                    new Scenario.Start(
                            view.found(HostView.CONTROL)
                                    .orElse(runs ? HostView.PWM_MD | HostView.BL_CTL : Scenario.Start.RESET.control()),
                            view.storedCode()
                                    .or(() -> view.found(HostView.BRIGHTNESS))
                                    .orElse(Scenario.Start.RESET.brightness()),
                            Optional.empty(),
                            view.oldFault().isPresent()));
            view.oldFault().ifPresent(value -> old.addAll(OldFaults.of(chip, value, survey.origin())));
        });
        return new Scenario(base.flipped(), starts, old);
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
            players.addAll(play(otherMishaps(players.get(0)).toList()));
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
                    .map(start::withControl);
            Stream<Scenario.Start> levels = Stream.of(
                            Optional.of(Scenario.Start.RESET.brightness()),
                            view.found(HostView.BRIGHTNESS),
                            view.storedCode())
                    .flatMap(Optional::stream)
                    .map(start::withBrightness);
            return Stream.of(controls, levels, Stream.of(start.withPwmi(Optional.empty())))
                    .flatMap(starts -> starts)
                    .map(other -> scenario.with(each.getKey(), other));
        });
    }

    /** A mishap may have been another that looks the same, or have ended. What follows from that depends on the readings about faults. */
    private Stream<Scenario> otherMishaps(Player player) {
        Scenario scenario = player.scenario();
        return scenario.mishaps().stream()
                .flatMap(mishap -> Stream.of(
                                mishap.lookalikes(),
                                Stream.of(mishap.until(OptionalLong.empty())),
                                player
                                        .clue()
                                        .map(clue -> clue.agreed() + AFTER_READ)
                                        .filter(time -> time > mishap.nanos())
                                        .map(time -> mishap.until(OptionalLong.of(time)))
                                        .stream())
                        .flatMap(each -> each)
                        .filter(other -> !other.equals(mishap))
                        .map(other -> scenario.replacing(mishap, other)))
                .flatMap(other -> Stream.concat(
                        Stream.of(other),
                        open.stream()
                                .filter(reading -> FAULT_READINGS.contains(reading.name()))
                                .map(other::toggling)));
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
                                .map(code -> new Guess(
                                        player, duty.getKey(), code, product(player.scenario(), duty.getKey())))))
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

    private Optional<Integer> product(Scenario scenario, String chip) {
        HostView view = requireNonNull(survey.views().get(chip));
        return view.found(HostView.BRIGHTNESS)
                .filter(level ->
                        view.storedCode().isEmpty() && scenario.start(chip).isDpst());
    }

    private boolean hasFreePwmi(String chip) {
        return base.board().chips().stream()
                .anyMatch(each -> each.name().equals(chip)
                        && !base.board()
                                .isDriven(
                                        new Board.Terminal(base.board().chips().indexOf(each), "PWMI")));
    }

    /** A duty of a chip's PWMI, in 255ths, that may fit better than the one that {@code player} has had.
     *
     * @param product the first level that was read, if that is the duty times a code which the capture does not show
     */
    private record Guess(Player player, String chip, int duty, Optional<Integer> product) {
        Scenario scenario() {
            Scenario.Start start = player.scenario().start(chip);
            int code = product.filter(any -> duty > 0)
                    .map(level -> Math.min(0xFF, Math.round(255f * level / duty)))
                    .orElse(start.brightness());
            return player.scenario()
                    .with(chip, start.withPwmi(Optional.of(duty)).withBrightness(code));
        }

        Optional<Guess> refined(Player tried) {
            int before = player.scenario().start(chip).pwmi().orElse(0);
            double gain = player.excess(chip) - tried.excess(chip);
            return tried.differences() == 0 || gain == 0
                    ? Optional.empty()
                    : Optional.of(new Guess(
                            tried,
                            chip,
                            (int) Math.max(
                                    0,
                                    Math.min(0xFF, Math.round(before + (duty - before) * player.excess(chip) / gain))),
                            product));
        }
    }
}
