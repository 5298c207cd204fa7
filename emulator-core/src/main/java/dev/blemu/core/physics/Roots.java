package dev.blemu.core.physics;

import java.util.function.DoubleUnaryOperator;

/** Finds where a function crosses zero. */
final class Roots {
    private static final int MAX_ROUNDS = 160;
    private static final double TOLERANCE = 1e-12;

    private Roots() {}

    /** A zero of {@code f} between {@code a} and {@code b}, where it has opposite signs. */
    static double between(DoubleUnaryOperator f, double a, double b) {
        return between(f, a, f.applyAsDouble(a), b, f.applyAsDouble(b));
    }

    /** The same, for a caller that knows {@code f} at both ends. This is the Anderson-Björck method. */
    static double between(DoubleUnaryOperator f, double a, double fa, double b, double fb) {
        double tolerance = TOLERANCE * Math.max(Math.abs(a), Math.abs(b));
        double weight = fa;
        for (int round = 0; round < MAX_ROUNDS && fa != 0 && fb != 0 && Math.abs(b - a) > 2 * tolerance; round++) {
            // Every fourth round halves the bracket, which bounds the work on a function with a sharp knee.
            double share = round % 4 == 3 ? 0.5 : fb / (fb - weight);
            // A step of at least the tolerance closes the bracket as soon as one end has arrived.
            double least = tolerance / Math.abs(b - a);
            double x = b + (a - b) * Math.max(least, Math.min(1 - least, share));
            double fx = f.applyAsDouble(x);
            if (fx > 0 != fb > 0) {
                a = b;
                fa = fb;
                weight = fb;
            } else {
                weight *= fx / fb < 1 ? 1 - fx / fb : 0.5;
            }
            b = x;
            fb = fx;
        }
        return Math.abs(fb) <= Math.abs(fa) ? b : a;
    }

    /**
     * Where {@code c + b x + a x²} rises through zero, in the form that stays exact as {@code a} vanishes; infinite if it
     * never does.
     */
    static double rising(double a, double b, double c) {
        double discriminant = b * b - 4 * a * c;
        if (discriminant < 0 || (b <= 0 && a <= 0)) {
            return Double.POSITIVE_INFINITY;
        }
        return b > 0 ? -2 * c / (b + Math.sqrt(discriminant)) : (Math.sqrt(discriminant) - b) / (2 * a);
    }
}
