package dev.blemu.core.chip.maxim;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.physics.Converter;
import dev.blemu.core.physics.PowerSwitch;
import dev.blemu.core.physics.Threshold;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.spec.Spec;
import dev.blemu.core.spec.Tolerances;
import java.util.Optional;

/**
 * What sets one part of the family apart. The values are in {@link Max859x}, {@link Max1582} and {@link Max157x}.
 *
 * @param ctrlGain the voltage at CS for each volt at CTRL
 * @param clamp the most that CS is regulated to, at room temperature
 * @param shutdown how CTRL turns the part off; without it, EN1 and EN2 do
 * @param bias the TFT bias rails, on the parts that have them
 */
record Variant(
        Pin supply,
        Pin ctrl,
        Spec ctrlGain,
        Spec clamp,
        Optional<Derating> derating,
        Optional<Shutdown> shutdown,
        Limits limits,
        Power power,
        PeakFormula peak,
        Optional<BiasRails.Specs> bias,
        Optional<ThermalShutdown> thermal) {

    /** Above {@code knee} the clamp falls from {@code atKnee} by {@code slope} volts a degree, down to {@code floor}. */
    record Derating(Spec knee, Spec atKnee, Spec slope, Spec floor) {}

    record Shutdown(Spec threshold, Spec hysteresis, Spec delay) {
        /** The threshold is the falling one, but at its maximum the part must still turn on where dimming starts. */
        Threshold comparator(Tolerances tolerances) {
            double highest = threshold.max() > threshold.typ() ? threshold.max() - hysteresis.typ() : threshold.typ();
            double falling = Math.min(threshold.at(tolerances), highest);
            return new Threshold(
                    falling,
                    falling == highest && highest != threshold.typ() ? threshold.max() : falling + hysteresis.typ());
        }
    }

    /** {@code outBias} is what the over-voltage sense pin draws at {@code outBiasVolts}; {@code output} ends the stated range. */
    record Limits(
            Spec supply,
            Spec uvlo,
            Spec uvloHysteresis,
            Spec output,
            Spec ovlo,
            Spec ovloHysteresis,
            Spec outBias,
            double outBiasVolts,
            Spec outputRating,
            Spec csOverSupply) {
        /** The threshold is the rising one, but its limits hold for a falling supply too. */
        Threshold uvlo(Tolerances tolerances) {
            double rising = Math.max(uvlo.at(tolerances), uvlo.min() + uvloHysteresis.typ());
            return new Threshold(rising - uvloHysteresis.typ(), rising);
        }

        double outOhms(Tolerances tolerances) {
            return outBiasVolts / outBias.at(tolerances);
        }
    }

    /** {@code softStart} is the current that charges COMP. */
    record Power(
            Spec frequency,
            Spec switchOhms,
            Spec currentLimit,
            Spec maxDuty,
            Spec minDuty,
            Spec transconductance,
            Spec softStart,
            Spec activeCurrent,
            Spec shutdownCurrent) {}

    /** The design procedure's estimate of the peak current takes this efficiency, and this time for the switch to be on. */
    record PeakFormula(Spec efficiency, Spec onTime) {}

    record ThermalShutdown(Spec threshold, Spec hysteresis) {}

    private static final double ROOM = 25;

    Converter converter(ChipConfig config, Tolerances tolerances) {
        PowerSwitch powerSwitch = new PowerSwitch(
                power.switchOhms().at(tolerances),
                power.currentLimit().at(tolerances),
                0,
                0,
                power.maxDuty().at(tolerances),
                power.minDuty().typ() / power.frequency().at(tolerances),
                0,
                Family.EDGE_TIME.typ(),
                limits.outputRating().typ());
        return config.converter(Converter.Topology.BOOST, powerSwitch);
    }

    /** The clamp at a temperature. */
    double clampVolts(double celsius, Tolerances tolerances) {
        double typical = derating.map(curve -> {
                    double knee = curve.knee.typ();
                    double warm = Math.max(0, (celsius - ROOM) / (knee - ROOM));
                    return celsius <= knee
                            ? clamp.typ() + warm * (curve.atKnee.typ() - clamp.typ())
                            : Math.max(curve.floor.typ(), curve.atKnee.typ() - curve.slope.typ() * (celsius - knee));
                })
                .orElse(clamp.typ());
        return typical * clamp.at(tolerances) / clamp.typ();
    }

    double fullScaleVolts(Tolerances tolerances) {
        return clamp.at(tolerances);
    }
}
