package dev.blemu.core.check;

import dev.blemu.core.spec.Corner;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a design rule is judged under.
 *
 * @param leds where the strings' voltages lie within the board's {@code spread}
 */
public record Situation(Corner corner, double supplyVolts, double ambientCelsius, Leds leds) {
    public enum Leds {
        NOMINAL,
        HIGH,
        LOW,
        /** The longest string high, and the others low. */
        APART
    }

    /** Whether every part is at its typical value. */
    boolean isTypical() {
        return corner == Corner.TYP && leds == Leds.NOMINAL;
    }

    /** How it differs from {@code nominal}, like {@code min corner, 7 V}; empty if it does not. */
    String describe(Situation nominal) {
        return Stream.of(
                        corner == nominal.corner ? "" : Names.word(corner) + " corner",
                        supplyVolts == nominal.supplyVolts ? "" : Format.quantity(supplyVolts, Unit.VOLT),
                        ambientCelsius == nominal.ambientCelsius ? "" : Format.quantity(ambientCelsius, Unit.CELSIUS),
                        leds == nominal.leds ? "" : "LEDs " + Names.word(leds))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
    }
}
