package dev.blemu.cli.chips;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.Fields;
import dev.blemu.server.Catalog;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Knows no chip: all that it does comes from what {@code bench.describe} publishes. */
class EveryBoardTest extends OverTheSocket {
    static Stream<Arguments> boardsAndCorners() {
        return Catalog.boards().keySet().stream()
                .flatMap(board -> Catalog.corners().stream().map(corner -> Arguments.of(board, corner)));
    }

    @ParameterizedTest
    @MethodSource("boardsAndCorners")
    void startsDarkStaysFiniteAndGivesOutLessPowerThanItTakes(String board, String corner) {
        bench.createBench(Map.of("board", board, "corner", corner));
        Fields description = new Fields(bench.call("bench.describe", Map.of()));
        assertDark("light");
        check(description);

        description.object("host").objects("gpio").stream()
                .filter(line -> line.text("direction").equals("input"))
                .forEach(line -> bench.set(line.text("signal"), "high"));
        description.objects("registers").stream()
                .filter(register -> register.flag("writable"))
                .forEach(register ->
                        bench.device(register.integer("address")).writeByteData(register.integer("register"), 0xFF));
        pass("1s");
        // With PWMI high, the MAX17061's table allows 98 %.
        assertNear("light", 1, board.startsWith("max17061") && corner.equals("min") ? 2 : 0.1);
        assertThat(bench.get("efficiency")).isBetween(0.75, 0.98);
        check(description);

        bench.snapshot("lit");
        for (Fields fault : description.objects("faults")) {
            if (fault.text("on").equals("circuit")) {
                Map<String, Object> keys = new HashMap<>(Map.of("string", 1, "by", "1V"));
                keys.keySet()
                        .retainAll(fault.objects("keys").stream()
                                .map(key -> key.text("name"))
                                .toList());
                bench.restore("lit");
                bench.inject(fault.text("kind"), keys);
                pass("1s");
                check(description);
            }
        }
    }

    private void check(Fields description) {
        List<String> names = description.objects("signals").stream()
                .map(signal -> signal.text("name"))
                .toList();
        Fields values = new Fields(bench.call("signal.get", Map.of("names", names)));
        for (Fields signal : description.objects("signals")) {
            if (signal.has("words")) {
                assertThat(values.text(signal.text("name"))).isIn(signal.texts("words"));
            } else {
                assertThat(values.real(signal.text("name")))
                        .as(signal.text("name"))
                        .isFinite();
            }
        }
        // The two parts of a series chain carry one current, so power is summed over the LEDs' own voltages.
        double amps = names.stream()
                .filter(name -> name.endsWith(".current"))
                .mapToDouble(values::real)
                .sum();
        double chains = names.contains("EN2") ? 2 : 1;
        assertThat(values.real("vout") * amps / chains)
                .isLessThan(bench.get("IN") * values.real("input-current") + 1e-4);
        assertThat(values.real("efficiency")).isBetween(0.0, 1.0);
    }
}
