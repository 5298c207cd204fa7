package dev.blemu.core.physics;

/**
 * What instruments on a power stage would show. Currents and powers are averaged over the dimming period; the
 * {@code lit} operating point and the ripple are those while the LEDs conduct.
 */
public record Measurement(
        double vout, OperatingPoint lit, double rippleVolts, double inputAmps, double efficiency, double dieWatts) {}
