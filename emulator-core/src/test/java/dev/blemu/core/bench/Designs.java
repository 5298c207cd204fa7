package dev.blemu.core.bench;

import dev.blemu.core.conformance.Lab;
import dev.blemu.core.spec.Corner;
import java.util.List;
import java.util.Random;

/** Boards as engineers build them, drawn from a seed: a built-in one with some values moved within their usual ranges. */
public final class Designs {
    public static final List<String> SMALL_MAXIM =
            List.of("max8595x", "max8596x", "max1582", "max1582y", "max1578", "max1579");

    private final Random random;
    private String text = "";

    public Designs(Random random) {
        this.random = random;
    }

    /** {@code base} with random changes, on a random part. */
    public Settings settings(String base) {
        String changes = base.startsWith("max17061") ? max17061() : base.equals("lt3596") ? lt3596() : smallMaxim(base);
        Corner corner = pick(List.of(Corner.values()));
        int seed = random.nextInt(1000);
        text = base + " " + changes + "at " + corner + ", seed " + seed;
        return Settings.of(Lab.board(base, changes)).withCorner(corner).withSeed(seed);
    }

    private String max17061() {
        return some("supply", 5.5, 24)
                + "strings.count=" + (2 + random.nextInt(7)) + " strings.leds=" + (6 + random.nextInt(6)) + " "
                + some("strings.differences.2.forward-voltage", 2.85, 3.55)
                + some("inductor", 3.3e-6, 33e-6)
                + some("output-capacitor", 1e-6, 47e-6)
                + some("ov-bottom", 62e3, 80e3)
                + some("pins.ISET", 133e3, 266e3)
                + some("pins.FSET", 42e3, 464e3)
                + pick(List.of("", "pins.OSC=open ", "pins.OSC=low "));
    }

    private String lt3596() {
        return some("supply", 36, 55)
                + "strings.leds=" + (6 + random.nextInt(3)) + " "
                + some("strings.differences.2.forward-voltage", 2.9, 3.4)
                + some("inductor", 100e-6, 470e-6)
                + some("output-capacitor", 4.7e-6, 22e-6)
                + some("pins.ISET1", 20e3, 100e3)
                + some("pins.RT", 33.2e3, 220e3);
    }

    private String smallMaxim(String base) {
        return some("supply", 3.1, 5.5)
                + (base.equals("max1582y")
                        ? ""
                        : "strings.leds=" + (3 + random.nextInt(base.equals("max1582") ? 2 : 6)) + " ")
                + some("inductor", 10e-6, 47e-6)
                + some("output-capacitor", 47e-9, 220e-9)
                + some("sense-resistor", 7.5, 30);
    }

    /** Half the time, a change of {@code key}. */
    private String some(String key, double min, double max) {
        double value = between(min, max);
        return random.nextBoolean() ? "" : key + "=" + value + " ";
    }

    /** Spread evenly over the decades. */
    public double between(double min, double max) {
        return min * StrictMath.pow(max / min, random.nextDouble());
    }

    public <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** The last board drawn. */
    @Override
    public String toString() {
        return text;
    }
}
