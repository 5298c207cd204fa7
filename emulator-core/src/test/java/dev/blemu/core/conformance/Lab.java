package dev.blemu.core.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Board;
import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.check.DesignCheck;
import dev.blemu.core.check.RuleResult;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Values;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;

/** Ways to measure a chip from outside, as on a real bench: vary a pin, watch a probe, time a change. */
public final class Lab {
    private static final int HALVINGS = 12;

    private Lab() {}

    /** A built-in board with some of its chip's keys changed, like {@code supply=7V strings.leds=9 pins.OSC=open}. */
    public static Board board(String builtIn, String changes) {
        Map<String, String> flat = new LinkedHashMap<>();
        Values.words(changes).stream().map(word -> word.split("=", 2)).forEach(pair -> flat.put(pair[0], pair[1]));
        String chip = Boards.builtIn(builtIn).chips().get(0).name();
        return Boards.of(Node.of(Map.of("extends", builtIn, "chips", Map.of(chip, nested(flat)))));
    }

    static Rig rig(String builtIn, Corner corner, String changes) {
        return new Rig(Settings.of(changes.isEmpty() ? Boards.builtIn(builtIn) : board(builtIn, changes))
                .withCorner(corner));
    }

    /**
     * The value between {@code from} and {@code to} at which {@code flips} begins to hold. Each try starts from the
     * rig as it is now, and the rig is left as the last try before the edge left it.
     */
    static double edge(Rig rig, double from, double to, DoublePredicate flips) {
        Snapshot start = rig.bench.snapshot();
        DoublePredicate attempt = value -> {
            rig.bench.restore(start);
            return flips.test(value);
        };
        assertThat(List.of(attempt.test(from), attempt.test(to)))
                .as("an edge between %s and %s", from, to)
                .containsExactly(false, true);
        for (int round = 0; round < HALVINGS; round++) {
            double middle = (from + to) / 2;
            if (attempt.test(middle)) {
                to = middle;
            } else {
                from = middle;
            }
        }
        assertThat(attempt.test(from)).isFalse();
        return (from + to) / 2;
    }

    /** The value of an input, between {@code from} and {@code to}, that makes {@code shows} true. */
    static double threshold(Rig rig, String input, double from, double to, Predicate<Rig> shows) {
        return edge(rig, from, to, value -> shows.test(set(rig, input, value)));
    }

    static Predicate<Rig> state(String word) {
        return rig -> rig.word("state").equals(word);
    }

    static Rig set(Rig rig, String input, double value) {
        return rig.set(input, Double.toString(value));
    }

    /** Moves one string's forward voltage. */
    static Rig shift(Rig rig, int string, double volts) {
        return rig.inject("vf-shift string=" + string + " by=" + volts);
    }

    /** Runs from event to event until {@code shows} is true, and gives the seconds that took. */
    public static double time(Rig rig, Predicate<Rig> shows) {
        long start = rig.bench.now();
        while (!shows.test(rig)) {
            assertThat(rig.bench.nextEvent() - start)
                    .as("the time to the next event")
                    .isLessThan(Nanos.SECOND);
            rig.bench.advanceTo(rig.bench.nextEvent(), Long.MAX_VALUE);
        }
        return Nanos.seconds(rig.bench.now() - start);
    }

    static Rig until(Rig rig, String state) {
        time(rig, state(state));
        return rig;
    }

    /** The length of one switch pulse, in seconds. */
    static double onTime(Rig rig) {
        return rig.get("switch-duty") / rig.get("switch-frequency");
    }

    /** A boost switch's resistance, from the volt-second balance of an inductor of 5 mΩ in CCM, and a diode of 0.4 V. */
    static double switchOhms(Rig rig) {
        double duty = rig.get("switch-duty");
        double amps = rig.get("input-current");
        return (rig.get("IN") - 0.005 * amps - (1 - duty) * (rig.get("vout") + 0.4)) / (duty * amps);
    }

    /** Whether the converter leaves out at least half of its pulses, and makes the rest as short as {@code onSeconds}. */
    static boolean skips(Rig rig, double oscillatorHertz, double onSeconds) {
        double hertz = rig.get("switch-frequency");
        return hertz > 0 && hertz < oscillatorHertz / 2 && isNear(onTime(rig), onSeconds, 0.05);
    }

    /** What {@code check} makes of one rule. */
    public static RuleResult finding(Board board, String rule) {
        return DesignCheck.of(board).stream()
                .filter(finding -> finding.criterion().rule().equals(rule))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no rule " + rule));
    }

    static boolean passesSupplyRule(Rig rig) {
        return finding(rig.bench.settings().board(), "supply").verdict() == RuleResult.Verdict.PASS;
    }

    static boolean isNear(double value, double expected, double share) {
        return Math.abs(value - expected) <= share * Math.abs(expected);
    }

    private static Map<String, Object> nested(Map<String, String> flat) {
        Map<String, Object> tree = new LinkedHashMap<>();
        Map<String, Map<String, String>> branches = new LinkedHashMap<>();
        flat.forEach((path, value) -> {
            String[] parts = path.split("\\.", 2);
            if (parts.length == 1) {
                tree.put(path, value.replace('_', ' '));
            } else {
                branches.computeIfAbsent(parts[0], key -> new LinkedHashMap<>()).put(parts[1], value);
            }
        });
        branches.forEach((key, branch) -> tree.put(key, nested(branch)));
        return tree;
    }
}
