package dev.blemu.core.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Board;
import dev.blemu.core.board.Boards;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.Criterion;
import dev.blemu.core.conformance.Lab;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/** What the design check says of a board is what a run of that board shows. */
class AgreementTest {
    private static final String LIT = "pins.CTRL=3V ";

    /** A built-in board with some ordinary values changed. */
    record Design(String base, String changes) {}

    @Property(tries = 200, seed = "8")
    @StatisticsReport(onFailureOnly = true)
    void aBoardThatFailsForPeakCurrentOrMismatchFaultsAndOneThatFaultsFails(@ForAll("designs") Design design) {
        Board board = Lab.board(design.base, design.changes);
        List<RuleResult> findings = DesignCheck.of(board);
        List<String> failed = findings.stream()
                .filter(finding -> finding.verdict() == RuleResult.Verdict.FAIL)
                .map(finding -> finding.criterion().rule())
                .toList();
        boolean faults = faults(board);

        if (failed.contains("peak-current") || failed.contains("string-mismatch")) {
            assertThat(faults)
                    .as("a run faults, since the check fails %s", failed)
                    .isTrue();
        }
        // Right at the current limit the output sags within the sinks' headroom, and a run can go either way.
        boolean marginal = findings.stream()
                .anyMatch(finding -> finding.criterion().rule().equals("peak-current")
                        && finding.verdict() == RuleResult.Verdict.WARN);
        if (faults && !marginal) {
            assertThat(failed).as("the rules that fail on a board that faults").isNotEmpty();
        }
        Statistics.collect(
                failed.contains("peak-current")
                        ? "peak"
                        : failed.contains("string-mismatch") ? "mismatch" : failed.isEmpty() ? "pass" : "other");
        Statistics.coverage(coverage -> Stream.of("peak", "mismatch", "pass")
                .forEach(kind -> coverage.check(kind).count(count -> count >= 10)));
    }

    @Property(tries = 100, seed = "9")
    @StatisticsReport(onFailureOnly = true)
    void anyBoardThatLoadsGetsFiniteFigures(@ForAll long seed) {
        Random random = new Random(seed);
        String base = Boards.BUILT_IN.get(random.nextInt(Boards.BUILT_IN.size()));
        StringBuilder changes = new StringBuilder(some(random, "supply", 0.1, 100)
                + some(random, "strings.leds", 1, 30)
                + some(random, "strings.forward-voltage", 1, 12)
                + some(random, "strings.rated-current", 1e-3, 1));
        for (Component part : Boards.builtIn(base).chips().get(0).type().components()) {
            // Optional dividers come in pairs, and counts are whole.
            if (part.possible().min() > 0 && part.fallback().orElse(1) > 0) {
                changes.append(some(
                        random,
                        part.key(),
                        part.possible().min(),
                        part.possible().max()));
            }
        }

        assertThat(DesignCheck.of(Lab.board(base, changes.toString())))
                .as("%s %s", base, changes)
                .isNotEmpty()
                .allSatisfy(finding -> {
                    if (finding.criterion() instanceof Criterion.Bounded bounded) {
                        assertThat(List.of(bounded.value(), bounded.limit())).allMatch(Double::isFinite);
                    }
                });
    }

    @Provide
    Arbitrary<Design> designs() {
        return Arbitraries.longs().map(seed -> design(new Random(seed)));
    }

    static Design design(Random random) {
        String string2 = "strings.differences.2.forward-voltage";
        return switch (random.nextInt(4)) {
            case 0, 1 ->
                new Design(
                        random.nextBoolean() ? "max17061-8x10" : "max17061-4x10",
                        some(random, "supply", 4.3, 26)
                                + some(random, "inductor", 0.4e-6, 47e-6)
                                + some(random, "strings.leds", 4, 15)
                                + some(random, string2, 2.2, 4.4)
                                + some(random, "pins.ISET", 133e3, 266e3)
                                + some(random, "output-capacitor", 1e-6, 100e-6));
            case 2 ->
                new Design(
                        "lt3596",
                        "pins.EN=high " + some(random, "supply", 20, 55) + some(random, "inductor", 1e-6, 470e-6)
                                + some(random, "strings.leds", 2, 11) + some(random, string2, 1.2, 4)
                                + some(random, "pins.RT", 33.2e3, 220e3));
            default -> {
                String base = List.of("max8595x", "max8596x", "max1582", "max1582y", "max1578", "max1579")
                        .get(random.nextInt(6));
                yield new Design(
                        base,
                        LIT
                                + (base.startsWith("max1582") ? "pins.EN1=high pins.EN2=high " : "")
                                + some(random, "supply", 2.6, 5.5)
                                + some(random, "inductor", 0.5e-6, 47e-6)
                                + some(random, "strings.leds", 2, 12)
                                + some(random, "sense-resistor", 3, 30));
            }
        };
    }

    /** Half the time, a change of {@code key} to a value spread evenly over the decades of its range. */
    private static String some(Random random, String key, double min, double max) {
        double value = min * Math.pow(max / min, random.nextDouble());
        return random.nextBoolean()
                ? ""
                : key + "=" + (key.endsWith("leds") ? String.valueOf(Math.round(value)) : String.valueOf(value)) + " ";
    }

    /** The small Maxim parts have no fault output; they fall short of their current. */
    static boolean faults(Board board) {
        Rig rig = new Rig(Settings.of(board));
        return switch (board.chips().get(0).type().part()) {
            case "MAX17061" -> (rig.start().pass("10ms").read("fault") & ~0x08) != 0;
            case "LT3596" -> rig.pass("1s").get("FAULT") < 1;
            default ->
                rig.pass("30ms").get("light") < 0.9999 || !rig.word("state").equals("running");
        };
    }
}
