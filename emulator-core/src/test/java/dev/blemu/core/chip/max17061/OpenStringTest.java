package dev.blemu.core.chip.max17061;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.core.bench.Designs;
import dev.blemu.core.bench.Rig;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Boards;
import dev.blemu.core.check.DesignCheck;
import dev.blemu.core.check.Finding;
import dev.blemu.core.conformance.Lab;
import dev.blemu.core.event.Event;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Current-Source Fault Protection: an open string is disabled, and the others go on. */
class OpenStringTest {
    private static final int BL_STAT = 0x08;

    @Provide
    Arbitrary<Long> seeds() {
        return Arbitraries.randomValue(Random::nextLong);
    }

    @Property(tries = 250, seed = "12", shrinking = ShrinkingMode.OFF)
    void onABoardThatPassesTheCheckAnOpenAtAnyMomentCostsNoOtherString(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        Designs designs = new Designs(random);
        Settings settings = designs.settings(Boards.DEFAULT);
        int code = designs.pick(List.of(0, 255, random.nextInt(256)));
        // A board that only warns at this corner may fault there with no help.
        Assume.that(new Rig(settings).start().pass("10ms").get("light") > 0.999);
        Assume.that(DesignCheck.of(settings.board()).stream()
                .noneMatch(finding -> finding.verdict() == Finding.Verdict.FAIL));
        int strings = settings.board().chips().get(0).fittedStrings().size();
        int open = 1 + random.nextInt(strings);
        long after = designs.pick(List.of(0L, random.nextLong(7_000_000), random.nextLong(30_000_000)));
        boolean heals = after > 0 && random.nextInt(4) == 0;
        String fault = "led-open string=" + open + " after=" + after + "ns"
                + (heals ? " for=" + (1 + random.nextInt(900)) + "us" : "");
        String story = designs + ", brightness " + code + ", " + fault;

        Rig rig = new Rig(settings).write("brightness", code).inject(fault).write("control", 0x05);
        Lab.time(
                rig,
                each -> (each.peek("fault") & BL_STAT) != 0
                        || each.word("state").matches(".*(strings|current|fault)"));
        if (after == 0) {
            assertThat(rig.peek("fault")).as("as BL_STAT rises on %s", story).isEqualTo(0x18);
        }

        assertThat(rig.pass("20s").read("fault")).as(story).isIn(heals ? List.of(0x08, 0x18) : List.of(0x18));
        for (int string = 1; string <= strings; string++) {
            if (string != open) {
                assertThat(rig.get("string" + string + ".current"))
                        .as("string %d of %s", string, story)
                        .isPositive();
            }
        }
    }

    @Property(tries = 40, seed = "13", shrinking = ShrinkingMode.OFF)
    void anUnpluggedPanelNeverReadsAsOn(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        Designs designs = new Designs(random);
        Rig rig = new Rig(designs.settings(Boards.DEFAULT))
                .write("brightness", designs.pick(List.of(0, random.nextInt(256))));
        int strings =
                rig.bench.settings().board().chips().get(0).fittedStrings().size();
        IntStream.rangeClosed(1, strings).forEach(string -> rig.inject("led-open string=" + string));

        assertThat(rig.start().read("fault")).as("%s", designs).isEqualTo(0x30);
        assertThat(rig.events)
                .noneMatch(event ->
                        event instanceof Event.State state && state.to().equals("running"));
    }

    @Test
    void aShortIsStillFoundOnceTheOutputHasComeDownFromAnOpen() {
        Rig rig = new Rig(Settings.of(Lab.board("max17061-4x10", "output-capacitor=22uF")))
                .inject("led-open string=1")
                .inject("led-short string=2 leds=2")
                .start()
                .pass("20ms");

        assertThat(Stream.of(1, 2, 3, 4).map(string -> rig.word("string" + string + ".state")))
                .containsExactly("open", "short", "ok", "ok");
    }

    @Test
    void aQuickRestartOnAnOutputThatAnOpenLeftHighFindsNoShort() {
        Rig rig = new Rig(Settings.of(Lab.board("max17061-4x10", "output-capacitor=22uF strings.leds=8")))
                .write("brightness", 0x10)
                .inject("led-open string=1")
                .start();
        assertThat(rig.get("vout")).isGreaterThan(40);

        assertThat(rig.clear().toggle().pass("5s").read("fault")).isEqualTo(BL_STAT);
    }

    @ParameterizedTest
    @CsvSource({"255, 20ms, 1us", "255, 20ms, 80us", "128, 20ms, 1us", "0, 17ms, 80us", "0, 16300us, 10us"})
    void aShortThatEndsBeforeTheOvercurrentTimerLeavesNoStringOpen(int code, String after, String length) {
        Rig rig = Rig.off().write("brightness", code).write("control", 0x05).pass(after);
        double before = rig.get("vout");

        rig.inject("output-short for=" + length).pass("200ms");

        assertThat(rig.read("fault")).isEqualTo(BL_STAT);
        assertThat(rig.get("vout")).isCloseTo(before, within(0.05));
    }

    @Test
    void aGroundedStringOnADimmedChipGetsNoMorePowerThanTheSupplyGives() {
        Rig rig = Rig.off().write("brightness", 0).write("control", 0x05).pass("20ms");
        rig.inject("string-to-ground string=1");
        double supplied = 0;
        double lit = 0;
        for (int step = 0; step < 3000; step++) {
            rig.pass("10us");
            supplied += rig.get("IN") * rig.get("input-current");
            lit += rig.get("vout") * rig.get("string1.current");
        }

        assertThat(lit).isBetween(0.5 * supplied, supplied);
    }
}
