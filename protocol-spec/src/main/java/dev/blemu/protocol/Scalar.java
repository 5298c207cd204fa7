package dev.blemu.protocol;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A number or a text. In a request the server reads the text, so {@code 44} and {@code "0x2C"} mean the same.
 *
 * @param value a {@code Number} or a {@code String}
 */
public record Scalar(Object value) {
    public Scalar {
        if (!(value instanceof Number || value instanceof String)) {
            throw new IllegalArgumentException(value + " is neither a number nor a text");
        }
    }

    public static Scalar of(long number) {
        return new Scalar(number);
    }

    public static Scalar of(String text) {
        return new Scalar(text);
    }

    public static List<Scalar> listOf(IntStream numbers) {
        return numbers.mapToObj(Scalar::of).toList();
    }

    public boolean isNumber() {
        return value instanceof Number;
    }

    /** The value, which must be a number. */
    public double number() {
        return ((Number) value).doubleValue();
    }

    /** The text, or the number's digits. */
    public String text() {
        return value.toString();
    }
}
