package dev.blemu.core.chip.dimming;

import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import java.util.ArrayList;
import java.util.List;

/**
 * How the PWM waves on one chip repeat together.
 *
 * @param window a time that holds a whole number of periods of each wave, or as nearly as can be
 * @param misfit the most by which {@code window} misses a whole number of periods
 * @param stride the least time after which the waves are back where they were; or, if they never are, the longest period
 * @param hold how long one window stands for those that follow. It is finite if two waves drift slowly past each other
 * @param meanWindow the time that probes average over
 */
record Rhythm(long window, long misfit, long shortestPeriod, long stride, long hold, long meanWindow) {
    /** A window holds no more edges than this, unless it takes more to hold the slowest wave or a fast beat. */
    private static final int MAX_EDGES = 768;

    /** A window that misses whole periods by no more than this share of its length is good enough. */
    private static final double GOOD_FIT = 1e-3;

    /** A shorter window could take a slowly moving output for a steady one. */
    private static final long LEAST_WINDOW = 500 * Nanos.MICROSECOND;

    /** A longer window would leave the means behind as the die warms. */
    private static final long AMPLE_WINDOW = 100 * Nanos.MILLISECOND;

    /** The die smooths out a beat that is faster than this. */
    private static final double SLOW_BEAT_HERTZ = 10;

    /** Frequencies near the ratio p:q overlap by a share that swings by up to 1/pq as they drift. Past this, ignore it. */
    private static final int MAX_RATIO_PRODUCT = 12;

    /** The heat is measured again when the overlap may have moved by this share of the time. */
    private static final double OVERLAP_STEP = 0.02;

    /** {@code count} periods of the slowest wave, and the most by which they miss a whole number of another's. */
    private record Fit(long nanos, long misfit, boolean locked) {
        static Fit of(List<Wave> waves, long slowest, long count) {
            long nanos = slowest * count;
            long worst = 0;
            boolean locked = true;
            for (Wave wave : waves) {
                long periods = Math.round(nanos / (double) wave.period());
                long misfit = Math.abs(nanos - periods * wave.period());
                worst = Math.max(worst, misfit);
                locked &= isRounding(misfit, count, periods);
            }
            return new Fit(nanos, worst, locked);
        }

        double error() {
            return misfit / (double) nanos;
        }
    }

    /** Two waves near the ratio p:q, whose overlap swings by up to {@code 1 / product} at this rate. */
    private record Beat(double hertz, int product) {}

    static Rhythm of(List<Wave> waves) {
        long slowest = waves.stream().mapToLong(Wave::period).max().orElseThrow();
        long fastest = waves.stream().mapToLong(Wave::period).min().orElseThrow();
        long edges =
                waves.stream().mapToLong(wave -> 2 * slowest / wave.period()).sum();
        long hold = Nanos.NEVER;
        long least = 1;
        for (Beat beat : beats(waves)) {
            if (beat.hertz < SLOW_BEAT_HERTZ) {
                hold = Math.min(hold, Nanos.of(OVERLAP_STEP * beat.product / beat.hertz));
            } else {
                least = Math.max(least, Nanos.of(1 / beat.hertz) / slowest);
            }
        }
        long most = Math.max(least > 1 ? 2 * least : 1, MAX_EDGES / edges);
        // How often the pulses of unrelated waves meet shows only over many of them.
        Fit whole = bestFit(waves, slowest, Math.max(least, Math.min(2 * most / 3, AMPLE_WINDOW / slowest)), most);
        Fit fit = hold == Nanos.NEVER
                ? whole
                : bestFit(
                        waves, slowest, least, Math.min(most, Math.min(hold, Nanos.of(1 / SLOW_BEAT_HERTZ)) / slowest));
        long repeats = Math.max(1, Math.min(LEAST_WINDOW, most * slowest) / fit.nanos);
        return new Rhythm(
                repeats * fit.nanos,
                repeats * fit.misfit,
                fastest,
                fit.locked ? fit.nanos : slowest,
                hold,
                Math.max(whole.nanos, repeats * fit.nanos));
    }

    /** The first window of {@code least} to {@code most} periods that fits well, or else the one that fits best. */
    private static Fit bestFit(List<Wave> waves, long slowest, long least, long most) {
        Fit best = Fit.of(waves, slowest, 1);
        best = best.locked ? best : Fit.of(waves, slowest, least);
        for (long count = least + 1; count <= most && !best.locked && best.error() > GOOD_FIT; count++) {
            Fit fit = Fit.of(waves, slowest, count);
            best = fit.locked || fit.error() < best.error() ? fit : best;
        }
        return best;
    }

    private static List<Beat> beats(List<Wave> waves) {
        List<Beat> beats = new ArrayList<>();
        for (Wave slow : waves) {
            for (Wave fast : waves) {
                for (int p = 1; slow.period() > fast.period() && p * p <= MAX_RATIO_PRODUCT; p++) {
                    for (int q = p; p * q <= MAX_RATIO_PRODUCT; q++) {
                        if (!isRounding(Math.abs(p * slow.period() - q * fast.period()), p, q)) {
                            beats.add(new Beat(Math.abs(q * slow.hertz() - p * fast.hertz()), p * q));
                        }
                    }
                }
            }
        }
        return beats;
    }

    /** Periods are whole nanoseconds, so 1 kHz and 3 kHz drift by 1 ns in each millisecond. They are taken as locked. */
    private static boolean isRounding(long misfit, long periods, long otherPeriods) {
        return 2 * misfit <= periods + otherPeriods;
    }
}
