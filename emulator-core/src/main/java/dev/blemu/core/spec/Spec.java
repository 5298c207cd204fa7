package dev.blemu.core.spec;

import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Unit;

/**
 * One parameter of a chip. A limit that the data sheet leaves blank equals the typical value.
 *
 * @param source the data sheet's row or section; for an assumed value, the reason for it
 */
public record Spec(Unit unit, double min, double typ, double max, String source, boolean assumed) {
    public static Spec row(String row, Unit unit, double min, double typ, double max) {
        return new Spec(unit, min, typ, max, row, false);
    }

    public static Spec row(String row, Unit unit, double typ) {
        return row(row, unit, typ, typ, typ);
    }

    public static Spec assumed(String reason, Unit unit, double value) {
        return new Spec(unit, value, value, value, reason, true);
    }

    public double at(Corner corner) {
        return switch (corner) {
            case MIN -> min;
            case TYP -> typ;
            case MAX -> max;
        };
    }

    public long nanos(Corner corner) {
        return Nanos.of(at(corner));
    }
}
