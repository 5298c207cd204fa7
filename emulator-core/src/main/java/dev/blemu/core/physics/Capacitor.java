package dev.blemu.core.physics;

/** A converter's output capacitor. Its series resistance shows only in the ripple. */
public record Capacitor(double farads, double seriesOhms) {
    /** Peak to peak, for a converter that delivers {@code amps} at {@code point}. */
    public double rippleVolts(Converter.Topology topology, OperatingPoint point, double amps) {
        // A boost's capacitor takes the whole inductor current in a step; a buck's only what exceeds the load.
        double step = topology == Converter.Topology.BOOST
                ? point.peakAmps()
                : Math.max(0, Math.min(point.peakAmps(), 2 * (point.peakAmps() - amps)));
        return point.rippleCoulombs() / farads + step * seriesOhms;
    }
}
