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

    /** An assumed parameter that has the limits of {@code other}, a related chip's. */
    public static Spec borrowed(String reason, Spec other) {
        return new Spec(other.unit, other.min, other.typ, other.max, reason + ": " + other.source, true);
    }

    public double at(Tolerances tolerances) {
        return tolerances.value(this, this);
    }

    /** {@code value}, or the limit that it is past. */
    public double clamp(double value) {
        return Math.max(min, Math.min(max, value));
    }

    public long nanos(Tolerances tolerances) {
        return Nanos.of(at(tolerances));
    }
}
