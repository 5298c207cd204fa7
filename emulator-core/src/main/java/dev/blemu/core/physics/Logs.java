package dev.blemu.core.physics;

/**
 * Logarithms that are the same to the last bit on every machine, and quick. {@link Math}'s may differ between machines,
 * and on Java 17 {@link StrictMath}'s are native calls. Plain arithmetic is neither.
 */
final class Logs {
    private static final double LN_2 = 0.6931471805599453;
    private static final double ROOT_2 = 1.4142135623730951;
    private static final long FRACTION_BITS = (1L << 52) - 1;
    private static final long ONE_BITS = Double.doubleToRawLongBits(1);

    private Logs() {}

    static double log(double x) {
        if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
            return StrictMath.log(x);
        }
        double fraction = Double.longBitsToDouble((Double.doubleToRawLongBits(x) & FRACTION_BITS) | ONE_BITS);
        int exponent = Math.getExponent(x);
        if (fraction > ROOT_2) {
            fraction /= 2;
            exponent++;
        }
        // ln f = 2 artanh s, whose series has shrunk below rounding after ten terms, as |s| < 0.172.
        double s = (fraction - 1) / (fraction + 1);
        double s2 = s * s;
        double s4 = s2 * s2;
        double odd = 1.0 / 3 + s4 * (1.0 / 7 + s4 * (1.0 / 11 + s4 * (1.0 / 15 + s4 * (1.0 / 19))));
        double even = 1.0 / 5 + s4 * (1.0 / 9 + s4 * (1.0 / 13 + s4 * (1.0 / 17)));
        return exponent * LN_2 + 2 * (s + s * (s2 * odd + s4 * even));
    }

    /** ln(1 + x). The last factor undoes the rounding of the sum. */
    static double log1p(double x) {
        double sum = 1 + x;
        return sum == 1 || sum == Double.POSITIVE_INFINITY ? x : log(sum) * (x / (sum - 1));
    }

    /** e^x - 1, by the same device. {@link StrictMath#exp} is plain Java already. */
    static double expm1(double x) {
        double power = StrictMath.exp(x);
        return Math.abs(x) > 1 ? power - 1 : power == 1 ? x : (power - 1) * (x / log(power));
    }
}
