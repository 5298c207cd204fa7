package dev.blemu.core.spec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.board.Boards;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RandomCornerTest {
    private static final int PARTS = 200;

    private static Rig part(String board, long seed) {
        return new Rig(Rig.settings(board).withCorner(Corner.RANDOM).withSeed(seed));
    }

    @Test
    void everyMax17061KeepsToItsTableAndThePartsFillIt() {
        List<Rig> parts = LongStream.range(0, PARTS)
                .mapToObj(seed -> part(Boards.DEFAULT, seed).start())
                .toList();

        assertThat(parts).allSatisfy(rig -> {
            DoubleSummaryStatistics amps = IntStream.rangeClosed(1, 8)
                    .mapToDouble(string -> rig.get("string" + string + ".current"))
                    .summaryStatistics();
            assertThat(amps.getMax() / amps.getMin()).isLessThanOrEqualTo(1.015);
            assertThat(rig.read("fault")).isEqualTo(0x08);
        });
        assertFills(parts, "string5.current", 24.5e-3, 25.5e-3);
        assertFills(parts, "VCC", 4.7, 5.3);
        assertFills(parts, "switch-frequency", 0.9e6, 1.1e6);
        assertFills(parts, "dpwm-frequency", 197, 203);
    }

    @Test
    void everyLt3596KeepsToItsTableAndThePartsFillIt() {
        List<Rig> parts = LongStream.range(0, PARTS)
                .mapToObj(seed -> part("lt3596", seed).set("EN", "high").pass("5ms"))
                .toList();

        assertFills(parts, "string2.current", 0.098, 0.102);
        assertFills(parts, "VREF", 1.96, 2.04);
    }

    @Test
    void parametersAreDrawnEachOnItsOwn() {
        List<List<Boolean>> halves = LongStream.range(0, 40)
                .mapToObj(seed -> part(Boards.DEFAULT, seed).start())
                .map(rig -> List.of(rig.get("VCC") > 5, rig.get("switch-frequency") > 1e6))
                .distinct()
                .toList();

        assertThat(halves).hasSize(4);
    }

    @Test
    void aSeedAlwaysGivesTheSamePart() {
        assertThat(part(Boards.DEFAULT, 7).start().everything())
                .isEqualTo(part(Boards.DEFAULT, 7).start().everything());
        assertThat(part(Boards.DEFAULT, 7).start().get("VCC"))
                .isNotEqualTo(part(Boards.DEFAULT, 8).start().get("VCC"));
    }

    private static void assertFills(List<Rig> parts, String probe, double min, double max) {
        DoubleSummaryStatistics values =
                parts.stream().mapToDouble(rig -> rig.get(probe)).summaryStatistics();
        double tenth = (max - min) / 10;

        assertThat(values.getMin()).as(probe).isBetween(min * (1 - 1e-9), min + tenth);
        assertThat(values.getMax()).as(probe).isBetween(max - tenth, max * (1 + 1e-9));
    }
}
