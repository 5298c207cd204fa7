package dev.blemu.server.scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.bench.Signal;
import dev.blemu.core.board.Boards;
import dev.blemu.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScopeTest {
    private static final long MS = Nanos.MILLISECOND;

    private Bench bench = new Bench(Settings.of(Boards.builtIn(Boards.DEFAULT)));
    private Scope scope = Scope.clipTo(bench);

    @Test
    void aStartUpIsKeptInFullThroughOneLongWaitThatNobodyWatched() {
        switchOn(bench);
        bench.advance(3600 * Nanos.SECOND);

        StartUp startUp = scope.lastStartUp().orElseThrow();
        List<Sample> samples = startUp.samples();
        long begin = samples.get(0).nanos();
        assertThat(startUp.isComplete()).isTrue();
        // The data sheet's two diagnostic phases of 1.024 ms, and 4.2 ms of soft-start.
        assertThat(startUp.events())
                .extracting(event -> event.nanos() - begin)
                .containsExactly(0L, 1_024_000L, 2_048_000L, 6_248_000L);
        assertThat(samples)
                .filteredOn(sample -> sample.nanos() - begin < 7 * MS)
                .hasSizeGreaterThan(300);
        assertThat(value(samples.get(0), "string1.current")).isZero();
        assertThat(value(last(samples), "string1.current")).isCloseTo(0.025, withinPercentage(1));
    }

    @ParameterizedTest
    @CsvSource({
        "max8595x, CTRL",
        "max8596x, CTRL",
        "max1582, EN1",
        "max1582y, EN2",
        "max1578, CTRL",
        "max1579, CTRL",
        "lt3596, EN"
    })
    void aPinDrivenChipsStartUpRunsFromDarkToItsSettledLight(String board, String pin) {
        bench = new Bench(Settings.of(Boards.builtIn(board)));
        scope = Scope.clipTo(bench);
        bench.signals().set(pin, "high");
        bench.advance(Nanos.SECOND);

        List<Sample> samples = scope.lastStartUp().orElseThrow().samples();
        assertThat(value(samples.get(0), "light")).isLessThan(0.01);
        assertThat(value(last(samples), "light"))
                .isGreaterThan(0.1)
                .isCloseTo((Double) bench.signals().get("light"), withinPercentage(5));
    }

    @Test
    void aStartUpThatIsUnderWayWhenTheScopeIsClippedOnIsCapturedToo() {
        Bench early = new Bench(bench.settings());
        switchOn(early);
        Scope late = Scope.clipTo(early);
        early.advance(100 * MS);
        assertThat(value(last(late.lastStartUp().orElseThrow().samples()), "light"))
                .isCloseTo(1, withinPercentage(1));
    }

    @Test
    void onlyAnotherStartUpReplacesTheLast() {
        switchOn(bench);
        bench.advance(100 * MS);
        bench.inject("led-open", Map.of("string", "1"));
        bench.advance(100 * MS);
        bench.reset();
        assertThat(scope.startUps()).isOne();
        switchOn(bench);
        assertThat(scope.startUps()).isEqualTo(2);
    }

    @Test
    void theSweepCatchesTheOvershootOfAnOpenStringWithinALongWait() {
        switchOn(bench);
        bench.advance(100 * MS);
        double settled = (Double) bench.signals().get("vout");
        long since = scope.read(0).next();
        bench.inject("led-open", Map.of("string", "1", "after", "20s"));
        bench.advance(60 * Nanos.SECOND);

        List<Sample> samples = scope.read(since).samples();
        assertThat(samples)
                .anyMatch(sample -> value(sample, "vout") > settled + 1)
                .hasSizeLessThan(300);
        assertThat(value(last(samples), "string1.current")).isZero();
    }

    @Test
    void theSweepIsBoundedAndStopsOnceItsReaderHasLeft() {
        switchOn(bench);
        scope.read(0);
        fade(RollingTrace.MAX_SAMPLES + 100);
        RollingTrace.Part full = scope.read(0);
        assertThat(full.samples()).hasSize(RollingTrace.MAX_SAMPLES);
        assertThat(scope.read(full.next()).samples()).isEmpty();
        // A write lasts 290 µs, which is more than two looks.
        fade(RollingTrace.MAX_UNREAD_LOOKS / 2);
        assertThat(scope.read(0).samples()).hasSize(1);
    }

    @Property(tries = 30, seed = "7")
    void samplesComeInOrderAndTheBenchIsNoneTheWiser(
            @ForAll @Size(max = 12) List<@IntRange(min = 0, max = 30_000) Integer> micros) {
        Bench watched = new Bench(bench.settings());
        Bench alone = new Bench(bench.settings());
        Scope clipped = Scope.clipTo(watched);
        List<Sample> samples = new ArrayList<>();
        long next = 0;
        for (int wait : micros) {
            for (Bench each : List.of(watched, alone)) {
                each.smbus(0x2C, false).writeByteData(wait % 2, wait % 256);
                each.advance(wait * Nanos.MICROSECOND);
            }
            RollingTrace.Part part = clipped.read(next);
            samples.addAll(part.samples());
            next = part.next();
        }
        assertThat(samples).extracting(Sample::nanos).isSorted();
        for (Signal signal : alone.signals().list()) {
            assertThat(watched.signals().get(signal.name()))
                    .isEqualTo(alone.signals().get(signal.name()));
        }
    }

    private void fade(int steps) {
        for (int step = 0; step < steps; step++) {
            bench.smbus(0x2C, false).writeByteData(0, 128 + step % 128);
        }
    }

    private static void switchOn(Bench bench) {
        bench.smbus(0x2C, false).writeByteData(1, 0x05);
    }

    private double value(Sample sample, String signal) {
        return sample.value(scope.signals().indexOf(signal));
    }

    private static Sample last(List<Sample> samples) {
        return samples.get(samples.size() - 1);
    }
}
