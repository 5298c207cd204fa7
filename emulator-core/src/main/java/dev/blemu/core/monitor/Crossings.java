package dev.blemu.core.monitor;

import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Expected;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;

/**
 * Finds the first nanosecond between two events at which a comparison has a given outcome. Between two turns a signal is
 * smooth, and it is nearly always monotonic, so a few samples bracket each crossing and bisection finds it. The cost does not grow
 * with the length of the span.
 */
final class Crossings {
    /** Where a smooth piece is sampled. An exponential moves most at its start. */
    private static final double[] SHARES = {1.0 / 64, 1.0 / 16, 1.0 / 4, 1.0 / 2, 3.0 / 4};

    /** Samples that differ by less than this share show rounding, and no peak. */
    private static final double ROUNDING = 1e-12;

    private final Trace trace;
    private final Expected expected;
    private final IntPredicate isWanted;

    Crossings(Condition.OnQuantity condition, boolean outcome) {
        trace = condition.trace();
        expected = condition.expected();
        isWanted = side -> condition.operator().accepts(side) == outcome;
    }

    /**
     * The first such time after {@code from} and up to {@code to}, or {@link Nanos#NEVER}.
     *
     * @param patternEnd turns after this time only repeat those before it
     */
    long first(long from, long to, long patternEnd) {
        long start = from;
        while (start < to) {
            long turn = trace.nextTurn(start);
            if (turn <= to && start >= patternEnd) {
                // What drifts beneath the repeating turns, such as the die's temperature, is monotonic.
                return inSlope(start, to);
            }
            long found = inPiece(start, Math.min(to, turn - 1));
            if (found != Nanos.NEVER || turn > to) {
                return found;
            }
            if (isWanted.test(side(turn))) {
                return turn;
            }
            start = turn;
        }
        return Nanos.NEVER;
    }

    private long inPiece(long from, long to) {
        double first = value(from);
        if (to == from || (value(from + (to - from) / 4) == first && value(to) == first)) {
            return Nanos.NEVER;
        }
        long[] times = LongStream.concat(
                        LongStream.of(from, from + 1, to - 1, to),
                        Arrays.stream(SHARES).mapToLong(share -> from + (long) (share * (to - from))))
                .sorted()
                .distinct()
                .toArray();
        double[] values = Arrays.stream(times).mapToDouble(this::value).toArray();
        long start = from;
        for (int index = 1; index < times.length - 1; index++) {
            double rise = slope(values[index - 1], values[index]);
            if (rise * slope(values[index], values[index + 1]) < 0) {
                long peak = peak(Math.max(start, times[index - 1]), times[index + 1], rise);
                long found = inSlope(start, peak);
                if (found != Nanos.NEVER) {
                    return found;
                }
                start = peak;
            }
        }
        return inSlope(start, to);
    }

    /** The search in a monotonic span, whose start does not have the outcome. */
    private long inSlope(long from, long to) {
        int first = side(from);
        int last = side(to);
        if (first * last < 0 && isWanted.test(0)) {
            long entry = bisect(from, to, side -> side != first);
            if (isWanted.test(side(entry))) {
                return entry;
            }
        }
        return isWanted.test(last) ? bisect(from, to, isWanted) : Nanos.NEVER;
    }

    private long bisect(long without, long with, IntPredicate test) {
        long low = without;
        long high = with;
        while (high - low > 1) {
            long middle = low + (high - low) / 2;
            if (test.test(side(middle))) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }

    /** The time of the one maximum in a span if {@code sign} is 1, or of its one minimum. */
    private long peak(long from, long to, double sign) {
        long low = from;
        long high = to;
        while (high - low > 2) {
            long third = (high - low) / 3;
            if (sign * value(low + third) < sign * value(high - third)) {
                low += third;
            } else {
                high -= third;
            }
        }
        return low + (high - low) / 2;
    }

    private static double slope(double before, double after) {
        return Math.abs(after - before) <= ROUNDING * Math.abs(before) ? 0 : Math.signum(after - before);
    }

    private int side(long time) {
        return expected.side(value(time));
    }

    private double value(long time) {
        return (Double) trace.at(time);
    }
}
