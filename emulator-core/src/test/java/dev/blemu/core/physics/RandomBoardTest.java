package dev.blemu.core.physics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Rig;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Board;
import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.board.Parts;
import dev.blemu.core.chip.ChipType;
import dev.blemu.core.chip.Component;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.value.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** What must hold on any valid board, however unwise, under any inputs and faults. */
class RandomBoardTest {
    private static final int STEPS = 8;
    /** The laws are checked after each of a wait's first events, and at its end. */
    private static final int WATCHED_EVENTS = 12;
    /** A wait has stalled if, past the events that a transient takes, it needs one for each such span. */
    private static final long LEAST_NANOS_AN_EVENT = 500;

    /** A ramp has 1000 stairs, and a steep one takes several stretches of the output for each. */
    private static final long TRANSIENT_EVENTS = 10_000;

    @Provide
    Arbitrary<Long> seeds() {
        return Arbitraries.randomValue(Random::nextLong);
    }

    @Property(tries = 50, seed = "8", shrinking = ShrinkingMode.OFF)
    void noPartShowsNanNegativeLedCurrentEnergyGainOrAStalledClock(@ForAll("seeds") long seed) {
        Parts.ALL.forEach(type -> new Story(type, seed + type.part().hashCode()).run());
    }

    @Test
    void ledsThatGlowAtRestAreFedByTheSupply() {
        Map<String, Object> chip =
                Map.of("supply", "3.6V", "inductor-resistance", "5mohm", "strings", Map.of("leds", 1));
        Rig rig = new Rig(
                Settings.of(Boards.of(Node.of(Map.of("extends", "max8595x", "chips", Map.of("max8595x", chip))))));
        rig.inject("vf-shift string=1 by=0.7V")
                .set("IN", "3.7V")
                .pass("1s")
                .set("IN", "3.6V")
                .pass("1s");
        assertThat(rig.get("string1.current")).isGreaterThan(1e-5);
        assertThat(rig.get("input-current")).isGreaterThan(rig.get("string1.current"));
    }

    static final class Story {
        private final RandomBoard dice;
        private final Board board;
        private final Rig rig;
        private final Bench bench;
        private final List<String> told = new ArrayList<>();

        Story(ChipType type, long seed) {
            dice = new RandomBoard(type, seed);
            board = dice.board();
            Corner corner = dice.pick(List.of(Corner.values()));
            rig = new Rig(Settings.of(board).withCorner(corner).withSeed(dice.below(3)));
            bench = rig.bench;
            told.add(dice + " at " + corner + ", seed " + seed);
        }

        void run() {
            try {
                board.host().gpio().stream()
                        .filter(line -> !line.pin().equals("FAULT"))
                        .forEach(line -> rig.set(line.pin(), "high"));
                rig.smbus().writeByteData(0x01, 0x05);
                for (int step = 0; step < STEPS; step++) {
                    pass(step == 0 && dice.below(2) == 0 ? 20_000_000 : dice.nanos());
                    act();
                }
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError(
                        e.getMessage() + "\nat " + bench.now() + " ns of " + String.join("\n", told), e);
            }
        }

        private void act() {
            int choice = dice.below(8);
            if (choice < 4) {
                Pin pin = dice.pin();
                String drive = dice.drive(pin);
                told.add("set " + pin.name() + " " + drive);
                rig.set(pin.name(), drive);
            } else if (choice < 7) {
                inject(dice.fault());
            } else {
                int brightness = dice.below(256);
                int control = dice.below(4) * 2;
                told.add("clear, write brightness " + brightness + ", restart with control " + (control + 1));
                rig.clear().smbus().writeByteData(0x00, brightness);
                rig.smbus().writeByteData(0x01, control);
                rig.smbus().writeByteData(0x01, control + 1);
            }
        }

        private void inject(String fault) {
            try {
                rig.inject(fault);
                told.add("inject " + fault);
            } catch (InputException tooFewLeds) {
                assertThat(fault).containsAnyOf("led-short", "vf-shift");
            }
        }

        private void pass(long nanos) {
            told.add("wait " + nanos + "ns");
            long end = bench.now() + nanos;
            for (int event = 0; event < WATCHED_EVENTS && bench.now() < end; event++) {
                checkLaws();
                long next = Math.min(end, bench.nextEvent());
                checkEnergyOver(next - 1 - bench.now());
                bench.advance(next - bench.now());
            }
            assertThat(bench.advanceTo(end, TRANSIENT_EVENTS + nanos / LEAST_NANOS_AN_EVENT))
                    .as("the wait ends")
                    .isTrue();
            checkLaws();
            rig.everything()
                    .forEach((name, value) -> assertThat(!(value instanceof Double number) || Double.isFinite(number))
                            .as("%s is %s", name, value)
                            .isTrue());
        }

        private void checkLaws() {
            double ledAmps = 0;
            for (int string = 1; string <= board.chips().get(0).type().channels(); string++) {
                double amps = rig.get("string" + string + ".current");
                assertThat(amps).as("string %d's current", string).isNotNegative();
                // The MAX1582's two displays are in series.
                ledAmps = board.chips().get(0).type().part().startsWith("MAX1582")
                        ? Math.max(ledAmps, amps)
                        : ledAmps + amps;
            }
            assertThat(rig.get("vout")).as("vout").isNotNegative();
            assertThat(rig.get("input-current")).as("input-current").isNotNegative();
            assertThat(rig.get("efficiency")).as("efficiency").isBetween(0.0, 1 + 1e-9);
            if (bench.nextEvent() == Long.MAX_VALUE) {
                assertThat(rig.get("vout") * ledAmps)
                        .as("the LEDs' power, once settled")
                        .isLessThanOrEqualTo(inputWatts() + 1e-9);
            }
        }

        /** Between two events, the output capacitor gains no more than the supply gives at its most. */
        private void checkEnergyOver(long nanos) {
            double before = joules();
            double watts = inputWatts();
            // The MAX17061's output moves only while its LEDs are lit, so a look is taken in the next pulse too.
            long end = bench.now() + Math.max(0, nanos);
            long pulse = board.chips().get(0).type().address().isEmpty()
                    ? end
                    : bench.signals().wave("DPWM").orElseThrow().nextEdge(bench.now());
            for (long time : LongStream.of(Math.min(end, pulse), end - Math.max(0, nanos) / 2, end)
                    .sorted()
                    .toArray()) {
                bench.advanceTo(time, Long.MAX_VALUE);
                watts = Math.max(watts, inputWatts());
            }
            // Where the output swings within a period of PWM, the input current is a mean. EnergyTest covers that.
            if (isAveraged()) {
                return;
            }
            // A stretch may be 5 % from the line that it follows.
            assertThat(joules() - before)
                    .as("the capacitor's gain")
                    .isLessThanOrEqualTo(1.06 * watts * Math.max(0, nanos) * 1e-9 + 1e-15);
        }

        private boolean isAveraged() {
            ChipType type = board.chips().get(0).type();
            return type.address().isEmpty()
                    && type.pins().stream()
                            .flatMap(pin -> bench.signals().wave(pin.name()).stream())
                            .anyMatch(wave -> wave.hasEdges() && wave.hertz() >= 50);
        }

        private double joules() {
            return board.chips().get(0).value(Component.OUTPUT_CAPACITOR) * rig.get("vout") * rig.get("vout") / 2;
        }

        private double inputWatts() {
            return Math.max(0, rig.get("IN")) * rig.get("input-current");
        }
    }
}
