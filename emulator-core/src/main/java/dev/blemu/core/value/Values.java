package dev.blemu.core.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses numbers as engineers write them: {@code 0x2C}, {@code 10 ms}, {@code 4k7}, {@code 85°C}, {@code 50%}. */
public final class Values {
    private static final String DECIMAL = "[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,3})?";
    private static final Pattern QUANTITY = Pattern.compile("(" + DECIMAL + ")\\s*(\\D*)");
    private static final Pattern LETTER_AS_POINT = Pattern.compile("(\\d+)([pnuµμΜmkrvPNUMKRV]|(?i:meg))(\\d+)(\\D*)");
    private static final Pattern BARE_NUMBER = Pattern.compile(DECIMAL);
    private static final Pattern FOREIGN_TEMPERATURE =
            Pattern.compile("(" + DECIMAL + ") ?(?:[°º]|deg)?([f℉k])", Pattern.CASE_INSENSITIVE);
    private static final Pattern WHOLE = Pattern.compile("([+-]?)(?:0x([0-9a-f]+)|0b([01]+)|(\\d+)(?:\\.0*)?)");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("\\d,\\d");
    private static final Pattern BLANKS = Pattern.compile("[\\s\\u00a0\\u202f]+");
    private static final Map<String, Integer> LONG_TIMES = Map.of("min", 60, "h", 3600, "d", 86_400);
    private static final BigDecimal SURELY_PER_CENT = BigDecimal.valueOf(2);
    private static final int MAX_LENGTH = 80;

    /** The longest time there is, 100 years, which leaves room for sums of times in a {@code long}. */
    public static final long MAX_NANOS = 36_525L * 86_400 * 1_000_000_000;

    private Values() {}

    /** A number in {@code unit}; one without a unit is taken as SI. */
    public static double quantity(String text, Unit unit) {
        double value = exact(text, unit).doubleValue();
        if (!Double.isFinite(value)) {
            throw new InputException(Names.quote(text) + " is too large");
        }
        return value;
    }

    public static double quantity(String text, Unit unit, double min, double max) {
        if (unit == Unit.COUNT) {
            return (double) whole(text, (long) min, (long) max);
        }
        double value = quantity(text, unit);
        if (value < min || value > max) {
            throw outOfRange(text, Format.range(min, max, unit));
        }
        return value;
    }

    /** Whether {@code text} is a number in {@code unit}. */
    public static boolean isQuantity(String text, Unit unit) {
        return tryParse(clean(text), unit).isPresent();
    }

    /** A time of zero or more, rounded to whole nanoseconds. */
    public static long nanos(String text) {
        BigDecimal nanos = exact(text, Unit.SECOND).movePointRight(9);
        if (nanos.signum() < 0 || nanos.compareTo(BigDecimal.valueOf(MAX_NANOS)) > 0) {
            throw outOfRange(text, "0 s to 100 years");
        }
        return nanos.setScale(0, RoundingMode.HALF_UP).longValueExact();
    }

    /** A whole number in decimal, {@code 0x} hexadecimal or {@code 0b} binary. */
    public static long whole(String text, long min, long max) {
        return whole(text, text, min, max);
    }

    /** The same for {@code digits}, which the user has written as {@code text}. */
    static long whole(String text, String digits, long min, long max) {
        Matcher m = WHOLE.matcher(Names.fold(clean(digits)));
        if (text.length() > MAX_LENGTH || !m.matches()) {
            throw new InputException(Names.quote(text) + " is not a whole number; allowed: " + min + " to " + max
                    + ", written like 44, 0x2C or 0b101100");
        }
        BigInteger size = m.group(2) != null
                ? new BigInteger(m.group(2), 16)
                : m.group(3) != null ? new BigInteger(m.group(3), 2) : new BigInteger(m.group(4));
        BigInteger value = m.group(1).equals("-") ? size.negate() : size;
        if (value.compareTo(BigInteger.valueOf(min)) < 0 || value.compareTo(BigInteger.valueOf(max)) > 0) {
            throw outOfRange(text, min + " to " + max);
        }
        return value.longValue();
    }

    /** Whether {@code text} starts as a number does, and so is not meant as a name. */
    public static boolean looksNumeric(String text) {
        String clean = clean(text);
        return !clean.isEmpty() && "0123456789+-.".indexOf(clean.charAt(0)) >= 0;
    }

    /** Whether {@code word} goes on with the value that ends {@code previous}, as in {@code 10 ms} and {@code 1min 30s}. */
    public static boolean continues(String previous, String word) {
        String last = clean(previous).substring(clean(previous).lastIndexOf('=') + 1);
        if (BARE_NUMBER.matcher(last).matches()) {
            return FOREIGN_TEMPERATURE.matcher(last + word).matches()
                    || Arrays.stream(Unit.values())
                            .anyMatch(unit -> scale(word, unit).isPresent());
        }
        return looksNumeric(word)
                && isQuantity(last, Unit.SECOND)
                && CompoundTimes.seconds(last + word).isPresent();
    }

    /** Splits at blanks, keeping each number with its unit. */
    public static List<String> words(String text) {
        List<String> words = new ArrayList<>();
        for (String word : BLANKS.split(text, -1)) {
            String whole = word;
            while (!words.isEmpty() && continues(words.get(words.size() - 1), whole)) {
                whole = words.remove(words.size() - 1) + whole;
            }
            if (!whole.isEmpty()) {
                words.add(whole);
            }
        }
        return words;
    }

    private static BigDecimal exact(String text, Unit unit) {
        String clean = clean(text);
        BigDecimal value = tryParse(clean, unit).orElseThrow(() -> notA(clean, unit));
        if (unit == Unit.RATIO && !clean.endsWith("%") && value.compareTo(SURELY_PER_CENT) >= 0) {
            throw new InputException(
                    Names.quote(clean) + " is too large for a ratio, where 1 is 100%; did you mean " + clean + "%?");
        }
        return value;
    }

    private static String clean(String text) {
        return BLANKS.matcher(text).replaceAll(" ").strip().replace('−', '-');
    }

    private static Optional<BigDecimal> tryParse(String text, Unit unit) {
        if (text.length() > MAX_LENGTH) {
            return Optional.empty();
        }
        Optional<BigDecimal> compound = unit == Unit.SECOND ? CompoundTimes.seconds(text) : Optional.empty();
        if (compound.isPresent() || isAmbiguous(text, unit)) {
            return compound;
        }
        Matcher code = LETTER_AS_POINT.matcher(text);
        Matcher m = QUANTITY.matcher(
                code.matches() ? code.group(1) + "." + code.group(3) + code.group(2) + code.group(4) : text);
        return m.matches() ? scale(m.group(2), unit).map(new BigDecimal(m.group(1))::multiply) : Optional.empty();
    }

    /** {@code 4p7} is a capacitor of 4.7 pF, but {@code 3p3V} is the usual name of a 3.3 V rail. */
    private static boolean isAmbiguous(String text, Unit unit) {
        Matcher code = LETTER_AS_POINT.matcher(text);
        return unit != Unit.FARAD && code.matches() && code.group(2).equalsIgnoreCase("p");
    }

    private static Optional<BigDecimal> scale(String suffix, Unit unit) {
        if (suffix.isEmpty()) {
            return Optional.of(BigDecimal.ONE);
        }
        if (unit.isSpelled(suffix)) {
            return Optional.of(unit == Unit.RATIO ? new BigDecimal("0.01") : BigDecimal.ONE);
        }
        Integer seconds = unit == Unit.SECOND ? LONG_TIMES.get(Names.fold(suffix)) : null;
        if (seconds != null) {
            return Optional.of(BigDecimal.valueOf(seconds));
        }
        if (Names.fold(suffix).startsWith("meg")) {
            String after = suffix.substring("meg".length()).strip();
            return Optional.of(BigDecimal.ONE.scaleByPowerOfTen(6))
                    .filter(mega ->
                            (unit == Unit.OHM || unit == Unit.HERTZ) && (after.isEmpty() || unit.isSpelled(after)));
        }
        String rest = suffix.substring(1).strip();
        // "1m" could be a minute or a millisecond, so a time needs its whole unit.
        boolean barePrefix = rest.isEmpty() && unit != Unit.SECOND;
        if (!unit.takesPrefix() || !(barePrefix || unit.isSpelled(rest))) {
            return Optional.empty();
        }
        int exponent =
                switch (suffix.charAt(0)) {
                    case 'p', 'P' -> -12;
                    case 'n', 'N' -> -9;
                    case 'u', 'U', 'µ', 'μ', 'Μ' -> -6;
                    case 'm', 'M' -> meansMega(suffix, unit) ? 6 : -3;
                    case 'k', 'K' -> 3;
                    default -> 0;
                };
        return exponent == 0 ? Optional.empty() : Optional.of(BigDecimal.ONE.scaleByPowerOfTen(exponent));
    }

    /** Only ohms and hertz come in millions here, so "10MS" and "1mhz" read as their writers meant. */
    private static boolean meansMega(String suffix, Unit unit) {
        return unit == Unit.OHM ? suffix.charAt(0) == 'M' : unit == Unit.HERTZ && !suffix.equals("mHz");
    }

    private static InputException notA(String text, Unit unit) {
        String quoted = Names.quote(text);
        if (DECIMAL_COMMA.matcher(text).find()) {
            return new InputException(quoted
                    + " has a comma; write a decimal point in place of a decimal comma, and no thousands separator");
        }
        if (text.chars().anyMatch(Names::isCurlyQuote)) {
            return new InputException(quoted + Names.CURLY_QUOTES);
        }
        Matcher foreign = FOREIGN_TEMPERATURE.matcher(text);
        if (unit == Unit.CELSIUS && foreign.matches() && Double.isFinite(Double.parseDouble(foreign.group(1)))) {
            boolean kelvin = foreign.group(2).equalsIgnoreCase("k");
            double degrees = Double.parseDouble(foreign.group(1));
            return new InputException(quoted + " is in " + (kelvin ? "kelvin" : "Fahrenheit")
                    + ", and temperatures are in Celsius; write "
                    + Format.quantity(kelvin ? degrees - 273.15 : (degrees - 32) / 1.8, unit)
                            .replace(" °", ""));
        }
        if (isAmbiguous(text, unit)) {
            return new InputException(quoted + " could mean a decimal point or pico; write it like " + unit.example());
        }
        String actual = Arrays.stream(Unit.values())
                .filter(other -> tryParse(text, other).isPresent())
                .map(Unit::noun)
                .reduce((one, another) -> "")
                .filter(noun -> !noun.isEmpty())
                .map(noun -> " is " + noun + ", not ")
                .orElse(" is not ");
        String units = unit == Unit.SECOND ? " (units: ns, us, ms, s, min, h, d)" : "";
        return new InputException(quoted + actual + unit.noun() + "; write it like " + unit.example() + units);
    }

    private static InputException outOfRange(String text, String range) {
        return new InputException(Names.quote(text) + " is out of range; allowed: " + range);
    }
}
