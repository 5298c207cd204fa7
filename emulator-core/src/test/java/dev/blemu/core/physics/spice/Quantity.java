package dev.blemu.core.physics.spice;

import dev.blemu.core.value.Unit;
import java.util.Locale;

/** What is compared at an operating point, and how close the model must be. */
enum Quantity {
    VOUT("VOUT", "vout", Unit.VOLT, 1),
    DUTY("Duty", "switch-duty", Unit.RATIO, 2),
    PEAK("Peak inductor current", "inductor-peak", Unit.AMPERE, 5),
    INPUT("Input current", "input-current", Unit.AMPERE, 5),
    RIPPLE("Ripple", "ripple", Unit.VOLT, 10);

    final String title;
    final String probe;
    final Unit unit;
    final int target;

    Quantity(String title, String probe, Unit unit, int target) {
        this.title = title;
        this.probe = probe;
        this.unit = unit;
        this.target = target;
    }

    /** Its name in steady.lib and in points.csv. */
    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** In per cent of ngspice's value, or in points for the duty. */
    double error(Outcome model, Outcome spice) {
        return 100 * (model.of(this) - spice.of(this)) / (this == DUTY ? 1 : spice.of(this));
    }

    String errorUnit() {
        return this == DUTY ? "points" : "%";
    }
}
