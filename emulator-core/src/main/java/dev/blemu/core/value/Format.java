package dev.blemu.core.value;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/** Writes numbers for people, the same in every locale and in a form that {@link Values} reads back. */
public final class Format {
    private static final List<String> PREFIXES = List.of("p", "n", "u", "m", "", "k", "M");
    private static final int NO_PREFIX = 4;
    private static final MathContext DIGITS = new MathContext(4, RoundingMode.HALF_EVEN);

    private Format() {}

    /** Four significant digits with an engineering prefix: {@code 25 mA}, {@code 33.23 V}. */
    public static String quantity(double value, Unit unit) {
        if (unit == Unit.NUMBER || unit == Unit.COUNT) {
            return plain(BigDecimal.valueOf(value));
        }
        BigDecimal rounded =
                BigDecimal.valueOf(Math.abs(value) < 1e-12 ? 0 : value).round(DIGITS);
        if (unit == Unit.RATIO) {
            return plain(rounded.movePointRight(2).setScale(4, RoundingMode.HALF_EVEN)) + " %";
        }
        int thousands = rounded.signum() == 0 || !unit.takesPrefix()
                ? 0
                : Math.floorDiv(rounded.precision() - rounded.scale() - 1, 3);
        thousands = Math.min(thousands, unit == Unit.OHM || unit == Unit.HERTZ ? 2 : 0);
        return plain(rounded.movePointLeft(3 * thousands)) + " " + PREFIXES.get(NO_PREFIX + thousands) + unit.symbol();
    }

    public static String range(double min, double max, Unit unit) {
        return quantity(min, unit) + " to " + quantity(max, unit);
    }

    /** A time with every digit it has: {@code 6.538 ms}, {@code 3600.00039 s}. */
    public static String nanos(long nanos) {
        int thousands =
                nanos == 0 ? 3 : Math.min(3, (Long.toString(Math.abs(nanos)).length() - 1) / 3);
        return plain(BigDecimal.valueOf(nanos, 3 * thousands)) + " " + PREFIXES.get(1 + thousands) + "s";
    }

    /** {@code 0x2C}. */
    public static String hex(int value) {
        return (value < 0x10 ? "0x0" : "0x") + Integer.toHexString(value).toUpperCase(Locale.ROOT);
    }

    private static String plain(BigDecimal value) {
        return value.stripTrailingZeros().toPlainString();
    }
}
