package dev.blemu.core.chip.max17061;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.spec.Tolerances;

/**
 * VCC: the 5 V regulator, the crude one that is left in shutdown, or the supply itself on a board that ties the two.
 *
 * @param tied whether the board ties VCC to IN
 */
record Regulator(boolean tied, Tolerances tolerances) {
    static Regulator of(ChipConfig config, Tolerances tolerances) {
        return new Regulator(config.isTiedToSupply(Max17061Type.VCC), tolerances);
    }

    /** Below its regulation, VCC follows IN. */
    double volts(double supplyVolts, boolean active) {
        double regulated = (active ? Specs.VCC_ACTIVE : Specs.VCC_SHUTDOWN).at(tolerances);
        return Math.max(0, tied ? supplyVolts : Math.min(supplyVolts, regulated));
    }

    /** The short threshold is a multiple of VCC, and the table gives it for the regulated one. */
    double shortVolts(double supplyVolts) {
        return Specs.SHORT_THRESHOLD.at(tolerances) * (volts(supplyVolts, true) / Specs.VCC_ACTIVE.at(tolerances));
    }
}
