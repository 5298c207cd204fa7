package dev.blemu.core.physics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bench.Designs;
import dev.blemu.core.bench.Rig;
import dev.blemu.core.board.Board;
import dev.blemu.core.board.Boards;
import dev.blemu.core.chip.ChipType;
import dev.blemu.core.chip.Component;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/** The probes of a board show no more energy in its capacitor and its LEDs than its supply has given. */
class EnergyTest {
    /** A stretch of the output may be 5 % from the line that it follows. */
    private static final double SLACK = 1.06;

    @Provide
    Arbitrary<Long> seeds() {
        return Arbitraries.randomValue(Random::nextLong);
    }

    @Property(tries = 60, seed = "21", shrinking = ShrinkingMode.OFF)
    void theMax17061KeepsTheBalanceInEveryStateAndAtEveryDuty(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        Designs designs = new Designs(random);
        int code = designs.pick(List.of(0, 8, random.nextInt(256)));
        Rig rig = new Rig(designs.settings(Boards.DEFAULT))
                .write("brightness", code)
                .write("control", 0x05);
        String story = designs + ", brightness " + code;

        for (int step = 0; step < 7; step++) {
            assertBalance(rig, Nanos.MILLISECOND, story + ", millisecond " + step);
        }
        String fault =
                designs.pick(List.of("led-open string=1", "vf-shift string=1 by=3V", "diode-open", "inductor-short"));
        // From a rising edge, so that each span holds whole pulses.
        Wave dpwm = rig.bench.signals().wave("DPWM").orElseThrow();
        rig.bench.advance(dpwm.period() - dpwm.phase(rig.bench.now()));
        rig.inject(fault);
        for (int step = 0; step < 3; step++) {
            assertBalance(rig, Math.max(dpwm.period(), dpwm.hasEdges() ? 0 : Nanos.MILLISECOND), story + ", " + fault);
        }
    }

    @Property(tries = 60, seed = "22", shrinking = ShrinkingMode.OFF)
    void soDoThePinDrivenParts(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        Designs designs = new Designs(random);
        String base = random.nextBoolean() ? "lt3596" : designs.pick(Designs.SMALL_MAXIM);
        Rig rig = new Rig(designs.settings(base));
        Board.Host host = rig.bench.settings().board().host();
        host.gpio().stream().filter(line -> !line.pin().equals("FAULT")).forEach(line -> rig.set(line.pin(), "high"));
        String drive = "pwm " + designs.pick(List.of("1kHz", "5kHz", "200kHz")) + " " + designs.between(0.01, 0.99);
        host.pwm().forEach(channel -> rig.set(channel.pin(), drive));

        for (int step = 0; step < 8; step++) {
            // The LT3596's spans are whole periods from the end of its soft-start, when its output begins to swing.
            long micros = base.equals("lt3596") ? (step < 2 ? 1100 : 1000) : 3000;
            assertBalance(rig, micros * Nanos.MICROSECOND, designs + ", " + drive + ", step " + step);
        }
    }

    private static void assertBalance(Rig rig, long nanos, String story) {
        long end = rig.bench.now() + nanos;
        double before = storedJoules(rig);
        double given = 0;
        double shone = 0;
        while (rig.bench.now() < end) {
            long from = rig.bench.now();
            long to = Nanos.first(end, rig.bench.nextEvent(), from + 10 * Nanos.MICROSECOND);
            rig.bench.advance((to - from) / 2);
            given += rig.get("IN") * rig.get("input-current") * Nanos.seconds(to - from);
            shone += ledWatts(rig) * Nanos.seconds(to - from);
            rig.bench.advanceTo(to, Long.MAX_VALUE);
        }
        double gained = storedJoules(rig) - before;
        assertThat(gained + shone).as("joules out of %s", story).isLessThanOrEqualTo(SLACK * given + 1e-9);
    }

    private static double storedJoules(Rig rig) {
        return rig.bench.settings().board().chips().get(0).value(Component.OUTPUT_CAPACITOR)
                * Math.pow(rig.get("vout"), 2)
                / 2;
    }

    /** The MAX1582's two displays are in series. */
    private static double ledWatts(Rig rig) {
        ChipType type = rig.bench.settings().board().chips().get(0).type();
        return IntStream.rangeClosed(1, type.part().startsWith("MAX1582") ? 1 : type.channels())
                .mapToDouble(string -> rig.get("string" + string + ".current")
                        * (rig.get("vout") - rig.get("string" + string + ".voltage")))
                .sum();
    }
}
