package dev.blemu.core.physics;

import java.util.HashMap;
import java.util.Map;

/** What the circuit faults in force have done to one chip's circuit. {@code strings} counts from 0. */
public record Damage(
        Map<Integer, StringDamage> strings, boolean diodeOpen, boolean outputShort, boolean inductorShort) {
    public static final Damage NONE = new Damage(Map.of(), false, false, false);

    /** Damage to one LED string. A grounded string has its cathode end, and the chip's pin, tied to ground. */
    public record StringDamage(boolean open, boolean grounded, int shortedLeds, double shiftVolts) {
        public static final StringDamage NONE = new StringDamage(false, false, 0, 0);

        public LedString applyTo(LedString string) {
            return string.without(shortedLeds).shifted(shiftVolts);
        }

        StringDamage plus(StringDamage other) {
            return new StringDamage(
                    open || other.open,
                    grounded || other.grounded,
                    shortedLeds + other.shortedLeds,
                    shiftVolts + other.shiftVolts);
        }
    }

    public static Damage ofString(int index, StringDamage damage) {
        return new Damage(Map.of(index, damage), false, false, false);
    }

    public StringDamage string(int index) {
        return strings.getOrDefault(index, StringDamage.NONE);
    }

    /** Whether the converter itself is broken. */
    public boolean toConverter() {
        return diodeOpen || outputShort || inductorShort;
    }

    public boolean groundsAString() {
        return !strings.isEmpty() && strings.values().stream().anyMatch(StringDamage::grounded);
    }

    public Damage plus(Damage other) {
        Map<Integer, StringDamage> sum = new HashMap<>(strings);
        other.strings.forEach((index, damage) -> sum.merge(index, damage, StringDamage::plus));
        return new Damage(
                Map.copyOf(sum),
                diodeOpen || other.diodeOpen,
                outputShort || other.outputShort,
                inductorShort || other.inductorShort);
    }
}
