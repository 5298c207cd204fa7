package dev.blemu.core.value;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a time in several units, the largest first: {@code 1m30s}, {@code 1h 30min}, {@code 2s500ms}. */
final class CompoundTimes {
    private static final Pattern PART = Pattern.compile("\\G ?(\\d+(?:\\.\\d+)?) ?([^\\d .]+)");

    /** Here {@code m} is a minute, as in Go's durations and in systemd. */
    private static final Map<String, String> SECONDS = Map.of(
            "d", "86400", "h", "3600", "min", "60", "m", "60", "s", "1", "sec", "1", "ms", "1e-3", "us", "1e-6", "ns",
            "1e-9");

    private CompoundTimes() {}

    /** The seconds, if {@code text} has two parts or more. */
    static Optional<BigDecimal> seconds(String text) {
        Matcher part = PART.matcher(Names.fold(text).replace('µ', 'u').replace('μ', 'u'));
        BigDecimal sum = BigDecimal.ZERO;
        BigDecimal larger = null;
        int parts = 0;
        int end = 0;
        while (part.find()) {
            String seconds = SECONDS.get(part.group(2));
            BigDecimal unit = seconds == null ? null : new BigDecimal(seconds);
            if (unit == null || (larger != null && unit.compareTo(larger) >= 0)) {
                return Optional.empty();
            }
            sum = sum.add(new BigDecimal(part.group(1)).multiply(unit));
            larger = unit;
            parts++;
            end = part.end();
        }
        return parts > 1 && end == text.length() ? Optional.of(sum) : Optional.empty();
    }
}
