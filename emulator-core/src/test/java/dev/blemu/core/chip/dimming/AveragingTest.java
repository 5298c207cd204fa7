package dev.blemu.core.chip.dimming;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.core.bench.Designs;
import dev.blemu.core.bench.Rig;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.bench.Signal;
import dev.blemu.core.board.Boards;
import dev.blemu.core.physics.Die;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/** A run that averages PWM gives the answer of one that is driven through every edge. */
class AveragingTest {
    private static final double CURRENTS = 0.02;
    private static final double KELVIN = 2;

    /** Short pulses at unrelated rates meet too seldom for either run to have a good mean of so small a current. */
    private static final double RARE = 1e-5;

    /** An edge-by-edge run is this many edges long at most. */
    private static final int EDGES = 1600;

    @Provide
    Arbitrary<Long> seeds() {
        return Arbitraries.randomValue(Random::nextLong);
    }

    @Property(tries = 60, seed = "3596", shrinking = ShrinkingMode.OFF)
    void onTheLt3596(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        Designs designs = new Designs(random);
        Settings settings = designs.settings("lt3596");
        // A period that 2 and 3 divide, so that its harmonics do not drift by the rounding to nanoseconds.
        double hertz = 1e9 / (6 * Math.ceil(1e9 / designs.between(50.1, 20e3) / 6));
        boolean unrelated = random.nextInt(4) == 0;
        Map<String, String> drives = new TreeMap<>();
        for (int pins = 1 + random.nextInt(3); pins > 0; pins--) {
            double own = unrelated ? hertz * designs.between(1, 3) : hertz * designs.pick(List.of(1, 1, 1, 2, 3));
            drives.put(
                    designs.pick(List.of("PWM1", "PWM2", "PWM3", "PWM1", "PWM2", "PWM3", "CTRL2", "CTRLM")),
                    own + "Hz " + designs.pick(List.of(0.01, 0.99, random.nextDouble(0.05, 0.95))));
        }
        // Derating lowers the strings' voltage. If that takes one to the short threshold, the result is chaotic in any
        // run.
        boolean roomy = settings.board().chips().get(0).fittedStrings().stream()
                .allMatch(leds -> leds.count() * leds.forwardVolts() > 25);
        String extra = designs.pick(List.of(
                "", "", "led-open string=2", "led-short string=1 leds=2", roomy ? "TSET" : "", roomy ? "TSET" : ""));

        compare(designs + " " + extra, settings, drives, 3, 0, rig -> {
            if (extra.equals("TSET")) {
                rig.set("TSET", "570mV");
            } else if (!extra.isEmpty()) {
                rig.inject(extra);
            }
            rig.set("EN", "high").pass("5ms");
        });
    }

    @Property(tries = 48, seed = "8595", shrinking = ShrinkingMode.OFF)
    void onTheSmallMaximParts(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        Designs designs = new Designs(random);
        String base = designs.pick(Designs.SMALL_MAXIM);
        Settings settings = designs.settings(base);
        // Below 200 Hz a low time can outlast the shutdown delay, and no run averages that.
        double hertz = designs.between(base.startsWith("max1582") ? 50 : 200, 100e3);
        Map<String, String> drives = Map.of("CTRL", hertz + "Hz " + random.nextDouble(0.03, 0.97));

        compare(designs.toString(), settings, drives, 1, 0, rig -> {
            settings.board().host().gpio().forEach(line -> rig.set(line.pin(), "high"));
            rig.pass("30ms");
        });
    }

    @Property(tries = 10, seed = "17061", shrinking = ShrinkingMode.OFF)
    void onTheMax17061(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        Designs designs = new Designs(random);
        Settings settings = designs.settings(Boards.DEFAULT);
        Map<String, String> drives = Map.of("PWMI", designs.between(1e3, 20e3) + "Hz " + random.nextDouble(0.03, 0.97));
        int control = designs.pick(List.of(0x01, 0x03));

        // The filter's ripple can dither the duty between two codes, of which the averaged run shows one.
        compare(designs.toString(), settings, drives, 2, 0.5 / 255, rig -> rig.write("control", control));
    }

    /** {@code drives} gives a frequency and a duty by pin. {@code light} may differ by {@code step} as well. */
    private static void compare(
            String what, Settings settings, Map<String, String> drives, int strings, double step, Consumer<Rig> start) {
        String story = what + " " + drives;
        Rig averaged = new Rig(settings);
        Rig followed = new Rig(settings);
        start.accept(averaged);
        start.accept(followed);
        Map<String, Wave> waves = new TreeMap<>();
        drives.forEach((pin, drive) -> waves.put(
                pin, averaged.set(pin, "pwm " + drive).bench.signals().wave(pin).orElseThrow()));
        EdgeRun edges = new EdgeRun(followed, waves);
        long period = waves.values().stream().mapToLong(Wave::period).max().orElseThrow();
        double edgesAPeriod = waves.values().stream()
                .mapToDouble(wave -> 2.0 * period / wave.period())
                .sum();
        boolean repeats = waves.values().stream().allMatch(wave -> (period + 3) % wave.period() <= 6);
        long origin = averaged.bench.now();
        long settling = step > 0 ? 300 * Nanos.MILLISECOND : 30 * Nanos.MILLISECOND;
        long periods = Math.max(settling / period, (long) (EDGES / edgesAPeriod));

        for (long share : new long[] {11, 47, 83}) {
            long time = origin + periods * period + period * share / 100;
            averaged.bench.advanceTo(time, Long.MAX_VALUE);
            edges.advanceTo(time);
            averaged.bench.signals().list().stream()
                    .map(Signal::name)
                    .filter(name -> name.endsWith("state") || name.equals("FAULT"))
                    .forEach(name -> assertThat(averaged.bench.signals().get(name))
                            .as("%s of %s", name, story)
                            .isEqualTo(followed.bench.signals().get(name)));
        }
        // The die has only begun to warm in a short run, and so has the error in it.
        double warmed = 1 - Math.exp(-Nanos.seconds(periods * period) / Die.SECONDS);
        assertThat(averaged.get("die-temperature"))
                .as("the die of %s", story)
                .isCloseTo(followed.get("die-temperature"), within(KELVIN * warmed));

        List<String> probes = new ArrayList<>(List.of("light", "input-current"));
        IntStream.rangeClosed(1, strings).forEach(string -> probes.add("string" + string + ".current"));
        double[] means = edges.means(probes, followed.bench.now() + period * (repeats ? 2 : 150));
        for (int index = 0; index < means.length; index++) {
            assertThat(averaged.get(probes.get(index)))
                    .as("%s of %s", probes.get(index), story)
                    .isCloseTo(
                            means[index],
                            within(means[index] * Math.max(CURRENTS, step / Math.max(step, means[0] + 1e-12))
                                    + (repeats ? 1e-9 : RARE)));
        }
    }
}
