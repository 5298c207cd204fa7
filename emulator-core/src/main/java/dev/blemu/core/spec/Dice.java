package dev.blemu.core.spec;

/** Random numbers that depend only on the seed and on what they are for, so one use never shifts another's. */
public final class Dice {
    private Dice() {}

    /** The {@code index}th number of the sequence {@code purpose}, uniform in 0..1. */
    public static double roll(long seed, long purpose, long index) {
        return (mix(mix(mix(seed) + purpose) + index) >>> 11) * 0x1p-53;
    }

    /** The SplitMix64 step. */
    private static long mix(long value) {
        long z = value + 0x9E3779B97F4A7C15L;
        z = (z ^ z >>> 30) * 0xBF58476D1CE4E5B9L;
        z = (z ^ z >>> 27) * 0x94D049BB133111EBL;
        return z ^ z >>> 31;
    }
}
