package dev.blemu.core.value;

import java.util.Arrays;
import java.util.Optional;

/** What a number measures. Values are held in SI units, with temperatures in °C and ratios as 0..1. */
public enum Unit {
    SECOND("s", "a time", "10ms", "s", "sec", "secs", "second", "seconds"),
    VOLT("V", "a voltage", "3.3V", "v"),
    AMPERE("A", "a current", "25mA", "a"),
    OHM("Ω", "a resistance", "464k", "ω", "ohm", "ohms", "r"),
    HENRY("H", "an inductance", "10uH", "h"),
    FARAD("F", "a capacitance", "4.7uF", "f"),
    HERTZ("Hz", "a frequency", "10kHz", "hz"),
    CELSIUS("°C", "a temperature", "85C", "c", "°c", "ºc", "℃", "degc"),
    RATIO("ratio", "a ratio", "50%", "%"),
    NUMBER("number", "a number", "1.5"),
    COUNT("count", "a whole number", "3");

    private final String symbol;
    private final String noun;
    private final String example;
    private final String spellings;

    Unit(String symbol, String noun, String example, String... spellings) {
        this.symbol = symbol;
        this.noun = noun;
        this.example = example;
        this.spellings = " " + String.join(" ", spellings) + " ";
    }

    /** The unit with this {@link #symbol()}. */
    public static Optional<Unit> withSymbol(String symbol) {
        return Arrays.stream(values())
                .filter(unit -> unit.symbol.equals(symbol))
                .findFirst();
    }

    public String symbol() {
        return symbol;
    }

    /** For messages: "a time". */
    public String noun() {
        return noun;
    }

    public String example() {
        return example;
    }

    boolean isSpelled(String text) {
        return !text.isEmpty() && spellings.contains(" " + Names.fold(text) + " ");
    }

    boolean takesPrefix() {
        return this != CELSIUS && this != RATIO && this != NUMBER && this != COUNT;
    }
}
