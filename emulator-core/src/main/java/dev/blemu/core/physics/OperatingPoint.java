package dev.blemu.core.physics;

/**
 * A converter's state, averaged over its switching cycle.
 *
 * @param hertz the rate of switch pulses, which is below the oscillator's in {@link Mode#SKIP}
 * @param rippleCoulombs the charge that the output capacitor gains and loses in one cycle
 * @param switchWatts the part of the losses that heats the chip
 */
public record OperatingPoint(
        Mode mode,
        double duty,
        double hertz,
        double peakAmps,
        double inputAmps,
        double rippleCoulombs,
        double switchWatts) {

    public enum Mode {
        /** The switch stays open. */
        IDLE,
        /** Pulses of the minimum on-time, with cycles left out. */
        SKIP,
        DCM,
        CCM
    }
}
