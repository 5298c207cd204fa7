package dev.blemu.core.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.blemu.core.board.Boards;
import dev.blemu.core.event.Event;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Values;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeTest {
    private static final List<String> ACTIONS = List.of(
            "write control 5",
            "write control 5",
            "write control 1",
            "write control 3",
            "write control 0",
            "write brightness 0",
            "write brightness 90",
            "write brightness 255",
            "set PWMI pwm 10kHz 40%",
            "set PWMI pwm 50Hz 70%",
            "set PWMI high",
            "set FSET 42k",
            "set ISET 133k",
            "set OSC low",
            "set IN 7V",
            "set IN 26V",
            "set IN 4V",
            "set IN 1V",
            "set IN ramp 3.5V 20ms",
            "set IN ramp 12V 50ms",
            "set ambient 170C",
            "set ambient 143C",
            "set ambient 25C",
            "inject led-open string=3",
            "inject led-short string=1 leds=2 after=1ms",
            "inject led-short string=2 leds=10",
            "inject vf-shift string=4 by=11V",
            "inject vf-shift string=4 by=-3V",
            "inject string-to-ground string=2 for=3ms",
            "inject diode-open for=2ms",
            "inject output-short for=100us",
            "inject inductor-short",
            "clear");

    record Step(String action, long nanos, int pieces) {}

    @Provide
    Arbitrary<List<Step>> stories() {
        Arbitrary<Long> waits = Arbitraries.oneOf(
                Arbitraries.longs().between(0, 300_000),
                Arbitraries.longs().between(0, 10_000_000),
                Arbitraries.longs().between(0, 300_000_000));
        return Combinators.combine(
                        Arbitraries.of(ACTIONS), waits, Arbitraries.integers().between(2, 40))
                .as(Step::new)
                .list()
                .ofMinSize(1)
                .ofMaxSize(12);
    }

    private static void act(Rig rig, String action) {
        String[] words = action.split(" ", 3);
        switch (words[0]) {
            case "write" ->
                rig.smbus().writeByteData(rig.bench.registers().number(words[1]), Integer.parseInt(words[2]));
            case "set" -> rig.set(words[1], words[2]);
            case "inject" -> rig.inject(action.substring("inject ".length()));
            default -> rig.clear();
        }
    }

    private static Rig play(Rig rig, List<Step> story) {
        for (Step step : story) {
            act(rig, step.action);
            rig.bench.advance(step.nanos);
        }
        return rig;
    }

    @Property(tries = 150, seed = "5")
    void oneLongWaitAndManyShortOnesEndExactlyAlike(@ForAll("stories") List<Step> story) {
        Rig whole = Rig.off().write("control", 0x05);
        Rig split = Rig.off().write("control", 0x05);
        for (Step step : story) {
            play(whole, List.of(step));
            act(split, step.action);
            for (int piece = 0; piece < step.pieces; piece++) {
                split.bench.advance((step.nanos + piece) / step.pieces);
                split.get("input-current");
            }
            assertThat(split.everything()).isEqualTo(whole.everything());
        }
    }

    @Property(tries = 100, seed = "6")
    void aSnapshotContinuesExactlyAsTheOriginalDid(
            @ForAll("stories") List<Step> before, @ForAll("stories") List<Step> after) {
        Rig original = play(Rig.off().write("control", 0x05), before);
        Rig copy = Rig.off();
        copy.bench.restore(original.bench.snapshot());
        assertThat(copy.everything()).isEqualTo(original.everything());
        original.events.clear();
        copy.events.clear();
        assertThat(play(copy, after).everything())
                .isEqualTo(play(original, after).everything());
        assertThat(copy.events).isEqualTo(original.events);
    }

    @Property(tries = 50, seed = "7")
    void aResetBenchIsAsNew(@ForAll("stories") List<Step> before, @ForAll("stories") List<Step> after) {
        Rig used = play(Rig.running(), before);
        used.bench.reset();
        assertThat(used.bench.faults()).isEmpty();
        assertThat(play(used, after).everything())
                .isEqualTo(play(Rig.off(), after).everything());
    }

    @Property(tries = 150, seed = "8")
    void everyProbeStaysPhysical(@ForAll("stories") List<Step> story, @ForAll Corner corner) {
        Rig rig =
                new Rig(Rig.settings(Boards.DEFAULT).withCorner(corner).withSeed(story.size())).write("control", 0x05);
        for (Step step : story) {
            play(rig, List.of(step)).everything().forEach((name, value) -> {
                if (value instanceof Double number) {
                    assertThat(number).as(name).isFinite().isNotNegative();
                }
            });
            assertThat(rig.get("efficiency")).isLessThan(1);
        }
    }

    @Test
    void aSettledBenchCrossesAnHourInOneStep() {
        Rig rig = Rig.off().set("PWMI", "pwm 10kHz 40%").write("control", 0x01).pass("10s");
        assertThat(rig.bench.nextEvent()).isEqualTo(Nanos.NEVER);
        assertThat(rig.bench.advanceTo(rig.bench.after(Values.nanos("1h")), 1)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"ambient, 143C", "IN, pwm 10Hz 50% 12V", "PWMI, pwm 1Hz 50%"})
    void aBenchThatGoesRoundInCirclesSkipsThem(String signal, String value) {
        Rig rig = Rig.running().set(signal, value);
        rig.write("control", signal.equals("PWMI") ? 0x02 : 0x05);
        assertThat(rig.bench.advanceTo(rig.bench.after(Values.nanos("365d")), 20_000))
                .isTrue();
        assertThat(rig.events).hasAtLeastOneElementOfType(Event.Repeat.class);
    }

    @Test
    void skippingCyclesGivesWhatWalkingThroughThemGives() {
        Rig skipped = Rig.running().set("ambient", "143C").pass("300s");
        Rig walked = Rig.running().set("ambient", "143C");
        IntStream.range(0, 3000).forEach(step -> walked.pass("100ms"));
        assertThat(skipped.events).hasAtLeastOneElementOfType(Event.Repeat.class);
        assertThat(walked.events).doesNotHaveAnyElementsOfTypes(Event.Repeat.class);
        assertThat(skipped.everything()).isEqualTo(walked.everything());
    }

    @Test
    void transfersCostTheirBitsAtTheBusSpeed() {
        Rig rig = Rig.off();
        rig.read("id");
        assertThat(rig.bench.now()).isEqualTo(390_000);
        rig.set("bus-speed", "10kHz").write("brightness", 1);
        assertThat(rig.bench.now()).isEqualTo(390_000 + 2_900_000);
    }

    @Test
    void aPollingLoopMakesProgress() {
        Rig rig = Rig.off().write("control", 0x05);
        assertThat(Stream.generate(() -> rig.read("fault"))
                        .limit(100)
                        .takeWhile(fault -> fault != 0x08)
                        .count())
                .isEqualTo(16);
    }

    @Test
    void timeEndsAtAHundredYears() {
        Rig rig = Rig.running().pass("36000d");
        assertThatThrownBy(() -> rig.pass("1000d"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("100 years");
        assertThat(rig.inject("led-open string=1").pass("1ms").read("fault")).isEqualTo(0x18);
    }
}
