package dev.blemu.core.value;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Looks up names without regard to letter case, and suggests the nearest one after a slip. */
public final class Names {
    /** The end of an error about a text that has curly quotes. */
    public static final String CURLY_QUOTES =
            " has curly quotes, which word processors put in; use straight ones (\" or ')";

    private static final int MAX_QUOTED = 60;
    private static final int MAX_LISTED = 24;

    private Names() {}

    public static String fold(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** The word that users know a constant by: {@code SOFT_START} is {@code soft-start}. */
    public static String word(Enum<?> constant) {
        return fold(constant.name()).replace('_', '-');
    }

    /** The word for each constant. */
    public static List<String> words(Class<? extends Enum<?>> type) {
        return Arrays.stream(type.getEnumConstants()).map(Names::word).toList();
    }

    public static <E extends Enum<E>> E pick(String what, String given, Class<E> type) {
        return pick(what, given, Arrays.asList(type.getEnumConstants()), Names::word);
    }

    /** The choice called {@code given}; {@code what} names the kind of thing for the error. */
    public static <T> T pick(String what, String given, Collection<T> choices, Function<T, String> name) {
        return choices.stream()
                .filter(choice -> name.apply(choice).equalsIgnoreCase(given))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        unknown(what, given, choices.stream().map(name).toList())));
    }

    /** "unknown signal 'vot'; did you mean 'vout'? Allowed: …". */
    public static String unknown(String what, String given, Collection<String> known) {
        if (given.chars().anyMatch(Names::isCurlyQuote)) {
            return "the " + what + " " + quote(given) + CURLY_QUOTES;
        }
        String start = "unknown " + what + " " + quote(given) + "; ";
        if (known.isEmpty()) {
            return start + "there are none";
        }
        String list = known.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
                + (known.size() > MAX_LISTED ? " and " + (known.size() - MAX_LISTED) + " more" : "");
        return start
                + nearest(given, known)
                        .map(near -> "did you mean '" + near + "'? Allowed: ")
                        .orElse("allowed: ")
                + list;
    }

    public static Optional<String> nearest(String given, Collection<String> known) {
        if (given.length() > MAX_QUOTED) {
            return Optional.empty();
        }
        String wanted = fold(given);
        int tolerance = Math.max(1, wanted.length() / 3);
        return known.stream()
                .min(Comparator.comparingInt(name -> distance(wanted, fold(name))))
                .filter(name -> distance(wanted, fold(name)) <= tolerance)
                .or(() -> known.stream()
                        .filter(name -> wanted.length() >= 3 && fold(name).contains(wanted))
                        .findFirst());
    }

    public static boolean isCurlyQuote(int character) {
        return character >= '\u2018' && character <= '\u201f';
    }

    /** A user's text in quotes, cut short if it is long. */
    public static String quote(String text) {
        return "'" + printable(text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text) + "'";
    }

    /** A user's text with control characters spelled out, so that it cannot forge a log line or steer a terminal. */
    public static String printable(String text) {
        StringBuilder out = new StringBuilder();
        text.codePoints().forEach(c -> {
            if (Character.isISOControl(c)
                    || c == 0xFFFE
                    || c == 0xFFFF
                    || Character.getType(c) == Character.SURROGATE) {
                out.append(String.format(Locale.ROOT, "\\u%04x", c));
            } else {
                out.appendCodePoint(c);
            }
        });
        return out.toString();
    }

    /** Edit distance, in which swapping two neighbours is one edit. */
    private static int distance(String a, String b) {
        int[][] d = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    d[i][j] = i + j;
                    continue;
                }
                int replace = d[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                d[i][j] = Math.min(replace, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
                }
            }
        }
        return d[a.length()][b.length()];
    }
}
