package dev.blemu.core.spec;

/**
 * Where the parameters of one chip lie between their limits.
 *
 * @param chip the chip's index on its board, so that two random chips of the same type differ
 */
public record Tolerances(Corner corner, long seed, int chip) {
    public static final Tolerances TYPICAL = of(Corner.TYP);

    public static Tolerances of(Corner corner) {
        return new Tolerances(corner, 0, 0);
    }

    /**
     * The current of one string's sink, over that which the chip as a whole is set to. The {@code max} corner has the most
     * mismatch: its second string takes less, so that every string stays within the limits for the current.
     *
     * @param matching its maximum is the most by which two strings differ
     * @param string counted from 0
     */
    public double mismatch(Spec matching, int string) {
        return switch (corner) {
            case MIN, TYP -> 1;
            case MAX -> string == 1 ? 1 - matching.max() : 1;
            case RANDOM -> 1 + matching.max() * (draw(matching, string) - 0.5) / (1 + matching.max() / 2);
        };
    }

    /** The value of {@code spec}. A random one is uniform between its limits, at the place that {@code key} has drawn. */
    double value(Spec spec, Spec key) {
        return switch (corner) {
            case MIN -> spec.min();
            case TYP -> spec.typ();
            case MAX -> spec.max();
            case RANDOM -> spec.min() + (spec.max() - spec.min()) * draw(key, 0);
        };
    }

    /**
     * A draw depends on the parameter's source text, so adding a parameter moves no other. Rewording that text gives
     * users' seeds a different part. Fault ids and the LEDs' spread use the dice's sequences from 0 up.
     */
    private double draw(Spec key, int index) {
        return Dice.roll(seed, -1L - chip, (long) key.source().hashCode() << Integer.SIZE | index);
    }
}
