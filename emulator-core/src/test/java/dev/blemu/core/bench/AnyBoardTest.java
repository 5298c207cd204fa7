package dev.blemu.core.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.board.Boards;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Values;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The promises about time and physics, for every built-in board under random inputs and faults. */
class AnyBoardTest {
    private static final List<String> DRIVES = List.of(
            "high",
            "high",
            "high",
            "low",
            "open",
            "0.7V",
            "2.5V",
            "12V",
            "VREF",
            "47k",
            "pwm 10kHz 40%",
            "pwm 200Hz 5%",
            "pwm 20Hz 70%",
            "ramp 3V 2ms",
            "70C",
            "130C");
    private static final List<String> FAULTS = List.of(
            "led-open string=1",
            "led-short string=1 leds=2",
            "vf-shift string=1 by=9V",
            "string-to-ground string=1 for=3ms",
            "diode-open for=2ms",
            "output-short for=1ms",
            "inductor-short for=5ms");

    /** {@code target} picks an input or, past those, a fault. */
    record Step(int target, int choice, long nanos) {}

    @Provide
    Arbitrary<String> boards() {
        return Arbitraries.of(Boards.BUILT_IN);
    }

    @Provide
    Arbitrary<List<Step>> stories() {
        Arbitrary<Long> waits = Arbitraries.of(0L, 7_001L, 313_337L, 2_500_001L, 21_000_003L, 90_000_007L);
        return Combinators.combine(
                        Arbitraries.of(IntStream.range(0, 1000).boxed().toList()),
                        Arbitraries.of(IntStream.range(0, 1000).boxed().toList()),
                        waits)
                .as(Step::new)
                .list()
                .ofMinSize(2)
                .ofMaxSize(8);
    }

    private static Rig lit(String board, Corner corner) {
        Rig rig = new Rig(Rig.settings(board).withCorner(corner));
        rig.bench.settings().board().host().gpio().stream()
                .filter(line -> !line.pin().equals("FAULT"))
                .forEach(line -> rig.set(line.pin(), "high"));
        rig.smbus().writeByteData(0x01, 0x01);
        return rig;
    }

    private static void act(Rig rig, Step step) {
        List<Signal> inputs = rig.bench.signals().list().stream()
                .filter(signal -> signal.kind() == Signal.Kind.INPUT)
                .toList();
        if (step.target % 3 == 0) {
            rig.inject(FAULTS.get(step.choice % FAULTS.size()));
            return;
        }
        Map<String, Object> before = rig.everything();
        try {
            rig.set(inputs.get(step.target / 3 % inputs.size()).name(), DRIVES.get(step.choice % DRIVES.size()));
        } catch (InputException refused) {
            assertThat(rig.everything()).isEqualTo(before);
        }
    }

    @Property(tries = 80, seed = "11")
    void splittingAWaitAndRestoringIntoANewBenchChangeNothing(
            @ForAll("boards") String board, @ForAll Corner corner, @ForAll("stories") List<Step> story) {
        Rig whole = lit(board, corner);
        Rig split = lit(board, corner);
        for (Step step : story) {
            act(whole, step);
            whole.bench.advance(step.nanos);
            act(split, step);
            for (int piece = 0; piece < 3; piece++) {
                split.bench.advance((step.nanos + piece) / 3);
                Rig next = new Rig(split.bench.settings());
                next.bench.restore(split.bench.snapshot());
                split = next;
            }
            assertThat(split.everything()).isEqualTo(whole.everything());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "max8595x, CTRL, pwm 20Hz 50%",
        "max1582, EN2, pwm 50Hz 50%",
        "lt3596, PWM1, pwm 10Hz 50%",
        "lt3596, TSET, 560mV",
        "max1578, ONBIAS, pwm 1Hz 50%"
    })
    void aYearOfAnythingPeriodicTakesFewEvents(String board, String pin, String drive) {
        Rig rig = lit(board, Corner.TYP).set(pin, drive);
        assertThat(rig.bench.advanceTo(Values.nanos("365d"), 50_000)).isTrue();
    }
}
