package dev.blemu.core.physics;

/**
 * A chip's power switch and the limits that its controller puts on each cycle.
 *
 * @param limitAmps the peak current limit at the duty {@code limitDuty}
 * @param limitSlope how far slope compensation lowers that limit from duty 0 to duty 1, in amperes
 * @param edgeSeconds the length of one switching edge, which sets the switching loss
 * @param ratedVolts its absolute maximum, at which it is taken to break down if the inductor has no other path
 */
public record PowerSwitch(
        double onOhms,
        double limitAmps,
        double limitDuty,
        double limitSlope,
        double maxDuty,
        double minOnSeconds,
        double minOffSeconds,
        double edgeSeconds,
        double ratedVolts) {

    public double limitAt(double duty) {
        return limitAmps + limitSlope * (limitDuty - duty);
    }

    public double maxDutyAt(double hertz) {
        return Math.min(maxDuty, 1 - minOffSeconds * hertz);
    }
}
