package dev.blemu.core.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Rig;
import dev.blemu.core.bus.TransferResult;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Expected;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Operator;
import dev.blemu.core.value.Unit;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A monitor is held against a bench that is read at many times, and against times that follow from the inputs. */
class MonitorTest {
    /** How each kind of chip is lit, dimmed by PWM where it can be. */
    private static final List<List<String>> SCENES = List.of(
            List.of("max17061-8x10", "PWMI", "pwm 10kHz 50%"),
            List.of("max8595x", "CTRL", "1.5V"),
            List.of("max8596x", "CTRL", "pwm 5kHz 40%"),
            List.of("lt3596", "PWM1", "pwm 1kHz 30%"));

    private static final List<String> SIGNALS =
            List.of("vout", "light", "efficiency", "input-current", "ripple", "die-temperature", "string1.voltage");

    @Property(tries = 150, seed = "14")
    void aGlitchOfAnyLengthAtAnyTimeTripsItAtItsStart(@ForAll long seed) {
        Random random = new Random(seed);
        long after = (long) Math.pow(10, 3 + 10 * random.nextDouble());
        long length = (long) Math.pow(10, 3 + 5 * random.nextDouble() * random.nextDouble());
        Rig rig = Rig.running();
        long start = rig.bench.now();
        boolean onBus = random.nextBoolean();
        Monitor monitor = watch(rig.bench, onBus ? "read fault == 0x08" : "get light > 95%", false);
        rig.inject((onBus ? "sda-stuck" : "led-open string=3") + " after=" + after + "ns for=" + length + "ns")
                .pass("24h");
        assertThat(monitor.hasTripped()).isTrue();
        assertThat(monitor.reading(rig.bench.now()).nanos()).isEqualTo(start + after);
    }

    @Property(tries = 120, seed = "14")
    void noReadingOfAnUnwatchedTwinComesBeforeTheTrip(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> scene = SCENES.get(random.nextInt(SCENES.size()));
        String signal = SIGNALS.get(random.nextInt(SIGNALS.size()));
        long step = 1000L + random.nextInt(200_000);
        long opensAt = random.nextInt(300) * step;
        Bench sampled = lit(scene, opensAt);
        double[] values = new double[200];
        for (int index = 0; index < values.length; index++) {
            values[index] = (Double) sampled.signals().get(signal);
            sampled.advance(step);
        }
        // A level that some sample has reached, so that most runs trip, and many only near a peak.
        int pick = random.nextInt(values.length);
        double level = random.nextBoolean()
                ? values[pick]
                : Arrays.stream(values).max().orElseThrow();
        String check = "get " + signal + (level > values[0] ? " < " : " > ") + level;

        Bench watched = lit(scene, opensAt);
        Monitor monitor = watch(watched, check, false);
        watched.advance(values.length * step);
        Condition condition = monitor.condition();
        long firstBad = IntStream.range(0, values.length)
                        .filter(index -> !condition.holds(values[index]))
                        .findFirst()
                        .orElseThrow()
                * step;
        Monitor.Reading trip = monitor.reading(watched.now());
        assertThat(trip.holds()).as(check).isFalse();
        assertThat(trip.nanos() - lit(scene, opensAt).now()).as(check).isLessThanOrEqualTo(firstBad);

        Bench twin = lit(scene, opensAt);
        twin.advanceTo(trip.nanos(), Long.MAX_VALUE);
        assertThat(condition.holds(twin.signals().get(signal)))
                .as(check + " at the trip")
                .isFalse();
        assertThat(watched.signals().get(signal)).isEqualTo(sampled.signals().get(signal));
    }

    /** The ramp falls by 0.1 V a millisecond, and 11 V prints alike for 5 mV to either side. */
    @ParameterizedTest
    @CsvSource({
        "get IN < 11V, 10050000",
        "get IN <= 11V, 9950000",
        "get IN == 11V, 9950000",
        "get IN == 11V +- 1uV, 9999990",
        "get IN != 12V +- 1V, 10000000"
    })
    void aWaitStopsAtTheCrossing(String check, long nanos) {
        Bench bench = Rig.off().set("IN", "ramp 10V 20ms").bench;
        Monitor monitor = watch(bench, check, true);
        bench.advanceTo(Nanos.SECOND, Long.MAX_VALUE, monitor::hasTripped);
        assertThat(bench.now())
                .isCloseTo(nanos, within(1L))
                .isEqualTo(monitor.reading(bench.now()).nanos());
    }

    @Test
    void itSeesPwmThatTheChipAverages() {
        Rig rig = Rig.running().set("PWMI", "pwm 100kHz 99%");
        long set = rig.bench.now();
        Monitor monitor = watch(rig.bench, "get PWMI > 1V", false);
        rig.pass("1h");
        assertThat(monitor.reading(rig.bench.now()).nanos()).isEqualTo(set + 9900);
    }

    @Property(tries = 20, seed = "14")
    void aCycleThatIsBeingSkippedIsSeenFromAnyPhase(@ForAll @IntRange(max = 5_000_000) int phase) {
        Bench bench = hiccuping();
        bench.advance(phase);
        String state = (String) bench.signals().get("state");
        Monitor same = watch(bench, "get state == " + state, false);
        Monitor safe = watch(bench, "get vout < 45V", false);
        assertThat(bench.advanceTo(bench.after(86_400 * Nanos.SECOND), 50_000))
                .as("the cycles are still skipped")
                .isTrue();
        assertThat(same.hasTripped()).isTrue();
        assertThat(safe.hasTripped()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"light", "vout", "die-temperature", "PWMI", "DPWM"})
    void aSettledDayTakesNoMoreReadingsThanAMinute(String signal) {
        assertThat(readings(signal, "24h")).isLessThanOrEqualTo(readings(signal, "1min") + 2);
    }

    @Test
    void aTimeLimitEndsItAndOutlastsAReset() {
        Rig rig = Rig.running();
        Monitor monitor = rig.bench
                .monitors()
                .start(
                        rig.bench.condition("read id == 0x80", false),
                        false,
                        rig.bench.now(),
                        5 * Nanos.MILLISECOND,
                        trip -> {});
        rig.pass("2ms").bench.reset();
        assertThat(monitor.left(rig.bench.now())).hasValue(3 * Nanos.MILLISECOND);
        rig.pass("3000001ns").set("IN", "0V");
        assertThat(monitor.isOver()).isTrue();
        assertThat(monitor.hasTripped()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "address-nack",
                "data-nack",
                "data-nack byte=1",
                "arbitration-lost",
                "clock-stretch by=25ms",
                "clock-stretch by=26ms",
                "sda-stuck",
                "scl-stuck",
                "read-corrupt mask=0x11",
                "write-corrupt mask=1",
                "write-lost",
                "address-nack register=1",
                "address-nack message=1",
                "address-nack skip=1"
            })
    void aRegisterIsSeenAsARealReadSeesIt(String fault) {
        Rig rig = fault.isEmpty() ? Rig.off().set("IN", "0V") : Rig.off().inject(fault);
        Object seen = rig.bench.condition("read id == 0", true).trace().at(0);
        TransferResult read = rig.smbus().readByteData(3);
        assertThat(seen)
                .isEqualTo(read.isOk() ? (Object) read.data().get(0).get(0).doubleValue() : Names.word(read.status()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            light < 20%             | is not a check
            get light = 20%         | unknown comparison
            get light < 20          | did you mean 20%?
            get state > off         | is not a number
            get vout > 1V +- 1V     | a tolerance goes with
            read 7 == 0             | no register 0x07
            read fault == ok        | no bus status
            read fault & 1 == 2     | outside the mask
            read control == 50%     | only a level
            """)
    void aBadCheckSaysWhy(String check, String reason) {
        assertThatThrownBy(() -> Rig.off().bench.condition(check, false))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    private static long readings(String signal, String time) {
        Rig rig = Rig.off().set("PWMI", "pwm 10kHz 50%").write("control", 0x03).pass("1min");
        Trace real = rig.bench.condition("get " + signal + " > -1", false).trace();
        AtomicLong count = new AtomicLong();
        Trace counted = new Trace() {
            @Override
            public Object at(long nanos) {
                count.incrementAndGet();
                return real.at(nanos);
            }

            @Override
            public boolean isStepwise() {
                return false;
            }

            @Override
            public long nextTurn(long nanos) {
                return real.nextTurn(nanos);
            }

            @Override
            public long patternNanos() {
                return real.patternNanos();
            }
        };
        rig.bench
                .monitors()
                .start(
                        new Condition.OnQuantity(counted, Operator.GREATER, Expected.of(-1, Unit.NUMBER)),
                        false,
                        rig.bench.now(),
                        Nanos.NEVER,
                        trip -> {});
        rig.pass(time);
        assertThat(count).hasPositiveValue();
        return count.get();
    }

    private static Bench hiccuping() {
        return new Rig(Rig.settings("max8595x"))
                .set("CTRL", "1.5V")
                .pass("10ms")
                .inject("led-open string=1")
                .pass("1min")
                .bench;
    }

    private static Bench lit(List<String> scene, long opensAt) {
        Rig rig = new Rig(Rig.settings(scene.get(0))).set(scene.get(1), scene.get(2));
        if (scene.get(0).equals("lt3596")) {
            rig.set("EN", "high");
        }
        if (scene.get(0).startsWith("max17061")) {
            rig.write("control", 0x01);
        }
        return rig.inject("led-open string=1 after=" + opensAt + "ns for=300us").bench;
    }

    private static Monitor watch(Bench bench, String check, boolean until) {
        return bench.monitors().start(bench.condition(check, true), until, bench.now(), Nanos.NEVER, trip -> {});
    }
}
