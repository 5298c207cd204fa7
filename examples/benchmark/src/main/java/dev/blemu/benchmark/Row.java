package dev.blemu.benchmark;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** One line of the table: what was timed, the figure that is judged, and whether it meets its target, if it has one. */
record Row(String work, String measured, String result, String target, String verdict) {
    private static final int DIGITS = 3;

    /** The data sheet's 100 kHz bus carries the 39 bits of a read byte this many times a second. */
    static final double REAL_BUS_READS = 100_000 / 39.0;

    Row(String work, String measured, String result, String target, boolean met) {
        this(work, measured, result, target, met ? "met" : "missed");
    }

    /** A figure that depends too much on the machine to have a target. */
    static Row information(String work, String measured, double ratio, String of) {
        return new Row(work, measured, plain(ratio, DIGITS) + "× " + of, "none", "-");
    }

    static Row atMost(String work, String measured, double ratio, double limit, String of) {
        return new Row(work, measured, times(ratio, limit), format("≤ %s× %s", plain(limit), of), ratio <= limit);
    }

    static Row atLeast(String work, String measured, double ratio, double limit, String of) {
        return new Row(work, measured, times(ratio, limit), format("≥ %s× %s", plain(limit), of), ratio >= limit);
    }

    /** Two times, the work's and then its reference's. */
    static String against(double nanos, double referenceNanos) {
        return time(nanos) + " against " + time(referenceNanos);
    }

    static String time(double nanos) {
        List<String> units = List.of("ns", "µs", "ms", "s");
        int unit = Math.max(0, Math.min(units.size() - 1, (int) Math.log10(nanos) / 3));
        return plain(nanos / Math.pow(1000, unit)) + " " + units.get(unit);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency for this alone.
    static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    /** With as many digits as it takes to tell the ratio from its limit. */
    private static String times(double ratio, double limit) {
        int digits = DIGITS;
        while (ratio != limit && plain(ratio, digits).equals(plain(limit, digits))) {
            digits++;
        }
        return plain(ratio, digits) + "×";
    }

    /** Three significant digits. */
    private static String plain(double value) {
        return plain(value, DIGITS);
    }

    private static String plain(double value, int digits) {
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        return format("%,." + Math.max(0, rounded.scale()) + "f", rounded);
    }
}
