package dev.blemu.core.physics;

import java.util.function.DoubleUnaryOperator;

/** Finds where a function crosses zero. */
final class Roots {
    private static final int MAX_ROUNDS = 80;

    private Roots() {}

    /** A zero of {@code f} between {@code a} and {@code b}, where it has opposite signs, by the Illinois method. */
    static double between(DoubleUnaryOperator f, double a, double b) {
        double fa = f.applyAsDouble(a);
        double fb = f.applyAsDouble(b);
        double tolerance = 1e-12 * Math.max(Math.abs(a), Math.abs(b));
        if (fa == 0) {
            return a;
        }
        for (int round = 0; round < MAX_ROUNDS && fb != 0 && Math.abs(b - a) > tolerance; round++) {
            // Every fourth round halves the bracket, which bounds the work on a function with a sharp knee.
            double x = round % 4 == 3 ? (a + b) / 2 : b - fb * (b - a) / (fb - fa);
            double fx = f.applyAsDouble(x);
            if (fx > 0 != fb > 0) {
                a = b;
                fa = fb;
            } else {
                fa /= 2;
            }
            b = x;
            fb = fx;
        }
        return fb == 0 || Math.abs(fb) <= Math.abs(f.applyAsDouble(a)) ? b : a;
    }
}
