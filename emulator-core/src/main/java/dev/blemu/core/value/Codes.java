package dev.blemu.core.value;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the numbers that go over a bus: addresses, registers, masks and their values. */
public final class Codes {
    private static final Pattern HEX_WITH_H = Pattern.compile("(?i)([0-9a-f]+)h");

    private Codes() {}

    /** A whole number, also in a data sheet's hexadecimal: {@code 2Ch}. A count takes no such form, since {@code 10h} is a time too. */
    public static int of(String text, int min, int max) {
        Matcher hex = HEX_WITH_H.matcher(text.strip());
        return (int) (hex.matches() ? Values.whole(text, "0x" + hex.group(1), min, max) : Values.whole(text, min, max));
    }

    /**
     * The value of a register or a field, from 0 to {@code max}. A single bit may be {@code on} or {@code off}.
     *
     * @param isLevel whether all its bits are one number, which may then be given as a share of {@code max}
     */
    public static int value(String text, int max, boolean isLevel) {
        if (max == 1 && isSwitch(text)) {
            return text.strip().equalsIgnoreCase("on") ? 1 : 0;
        }
        if (!text.strip().endsWith("%")) {
            return of(text, 0, max);
        }
        if (!isLevel || max == 1) {
            throw new InputException(Names.quote(text)
                    + " is a share, which only a level such as brightness takes; write a number from 0 to " + max);
        }
        return (int) Math.round(Values.quantity(text, Unit.RATIO, 0, 1) * max);
    }

    /** Whether {@code text} is meant as a number rather than as a name. */
    public static boolean looksLikeOne(String text) {
        return Values.looksNumeric(text) || HEX_WITH_H.matcher(text.strip()).matches();
    }

    /** Whether {@code text} is {@code on} or {@code off}. */
    public static boolean isSwitch(String text) {
        return text.strip().equalsIgnoreCase("on") || text.strip().equalsIgnoreCase("off");
    }
}
