package dev.blemu.core.chip.max17061;

import dev.blemu.core.chip.Criterion;
import dev.blemu.core.physics.Converter;
import dev.blemu.core.spec.Spec;
import dev.blemu.core.value.Unit;

/**
 * The formulas of the data sheet's Inductor Selection. As in its worked examples, each takes 85 % efficiency and the end
 * of the oscillator's range that is worse for it.
 */
record InductorSelection(Converter converter, Spec oscillator, double vin, double vout, double amps) {
    /** Slope compensation keeps CCM stable only above one inductance; below another, there is no CCM. */
    Criterion stability() {
        double henries = converter.henries();
        double leastForCcm =
                Math.max(0, (switchedVolts() - 2 * vin) / (2 * converter.power().limitSlope() * oscillator.min()));
        double mostForDcm = mostForDcm(oscillator.max());
        return henries < leastForCcm && henries <= mostForDcm
                ? Criterion.Grade.FUNCTION.atMost(
                        "inductor", "Small enough to stay in DCM", Unit.HENRY, henries, mostForDcm)
                : Criterion.Grade.FUNCTION.atLeast(
                        "inductor", "Large enough for stable CCM", Unit.HENRY, henries, leastForCcm);
    }

    double peakAmps() {
        double efficiency = Specs.NOMINAL_EFFICIENCY.typ();
        double reactance = converter.henries() * oscillator.min();
        if (converter.henries() <= mostForDcm(oscillator.min())) {
            return Math.sqrt(2 * amps * vout * (switchedVolts() - vin) / (reactance * efficiency * switchedVolts()));
        }
        return amps * vout / (vin * efficiency) + vin * Math.max(0, vout - vin) / (2 * reactance * vout);
    }

    private double mostForDcm(double hertz) {
        return (1 - vin / switchedVolts()) * vin * vin * Specs.NOMINAL_EFFICIENCY.typ() / (2 * hertz * vout * amps);
    }

    private double switchedVolts() {
        return vout + converter.diodeVolts();
    }
}
