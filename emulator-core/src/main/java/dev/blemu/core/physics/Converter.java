package dev.blemu.core.physics;

import java.util.function.DoubleUnaryOperator;

/**
 * The steady-state equations of a boost or buck stage with peak-current control and a Schottky diode.
 *
 * <p>Both topologies are one inductor that charges through the switch and discharges through the diode. Its mean
 * current while it conducts fixes the whole cycle, in CCM and DCM alike, so each question is solved for that current. Nearly all are quadratics, one for each conduction mode.
 */
public record Converter(Topology topology, double henries, double inductorOhms, double diodeVolts, PowerSwitch power) {
    /** Assumed: an inductor that empties within an edge, as a shorted one does, still hands half its charge to the diode. */
    private static final double MOST_IN_EDGES = 0.5;

    public enum Topology {
        BOOST,
        BUCK
    }

    /** The most output current there can be, and whether the current limit rather than the duty limit sets it. */
    public record Capacity(double amps, boolean currentLimited) {}

    /**
     * One cycle.
     *
     * @param conducting the share of it in which the inductor carries current; 1 in CCM
     * @param edges the share in which the switch carries that current in the diode's place: half of each edge
     */
    private record Cycle(double duty, double conducting, double edges, double mean, double swing) {
        double peak() {
            return mean + swing / 2;
        }
    }

    /** The same stage with other inductance. */
    public Converter withInductance(double other) {
        return new Converter(topology, other, inductorOhms, diodeVolts, power);
    }

    /** Where the output rests with the switch open. */
    public double restVolts(double vin) {
        return topology == Topology.BOOST ? Math.max(0, vin - diodeVolts) : 0;
    }

    /** The current that reaches a boost's output through inductor and diode, whatever the switch does. */
    public double bypassAmps(double vin, double vout) {
        return Math.max(0, restVolts(vin) - vout) / inductorOhms;
    }

    /**
     * The most that switching delivers. Soft-start scales the threshold that current plus slope compensation is compared
     * with, by {@code limitShare}. It cannot scale the slope, or cut a pulse short of the minimum on-time.
     */
    public Capacity capacity(double vin, double vout, double hertz, double limitShare) {
        double ceiling = maxMeanAmps(vin, vout);
        if (ceiling <= 0 || limitShare <= 0) {
            return new Capacity(0, limitShare <= 0);
        }
        double atLimit = meanAtLimit(vin, vout, hertz, limitShare);
        if (limitShare < 1) {
            double shortest = meanOfPulse(vin, vout, hertz, power.minOnSeconds() * hertz);
            atLimit = Math.max(atLimit, Math.min(shortest, meanAtLimit(vin, vout, hertz, 1)));
        }
        double mean = Math.min(Math.min(ceiling, atLimit), meanAtDuty(vin, vout, hertz, power.maxDutyAt(hertz)));
        Cycle cycle = cycle(vin, vout, hertz, mean);
        return new Capacity(
                outputAmps(cycle),
                cycle.peak() + power.limitSlope() * cycle.duty > 0.999 * limitShare * power.limitAt(0));
    }

    /** The cycle that delivers {@code amps}, which should be within the {@link #capacity}. */
    public OperatingPoint delivering(double vin, double vout, double hertz, double amps) {
        double ceiling = maxMeanAmps(vin, vout);
        if (amps <= 0 || ceiling <= 0) {
            return idle(0);
        }
        double mean = meanFor(vin, vout, hertz, amps);
        Cycle cycle = cycle(vin, vout, hertz, mean);
        double minDuty = power.minOnSeconds() * hertz;
        if (cycle.duty <= 0) {
            return idle(amps);
        }
        if (cycle.duty < minDuty && cycle.conducting >= 1) {
            // Even with the inductor never empty the pulses would be too short, so they come less often.
            double slower = hertz * cycle.duty / minDuty;
            Cycle rare = cycle(vin, vout, slower, meanFor(vin, vout, slower, amps));
            // An inductor that is mostly resistance cannot carry the load over longer gaps.
            return rare.mean < ceiling
                    ? describe(OperatingPoint.Mode.SKIP, rare, vin, vout, slower, 1)
                    : describe(OperatingPoint.Mode.CCM, cycle, vin, vout, hertz, 1);
        }
        if (cycle.duty >= minDuty) {
            return describe(
                    cycle.conducting < 1 ? OperatingPoint.Mode.DCM : OperatingPoint.Mode.CCM,
                    cycle,
                    vin,
                    vout,
                    hertz,
                    1);
        }
        // The shortest pulse carries too much, so some cycles are left out.
        double stretch = Math.min(minDuty / cycle.duty, 1 / cycle.conducting);
        stretch = Math.max(1, Math.min(stretch, power.limitAt(0) / cycle.peak()));
        Cycle pulse = cycle(vin, vout, hertz, Math.min(ceiling, mean * stretch));
        return describe(OperatingPoint.Mode.SKIP, pulse, vin, vout, hertz, Math.min(1, amps / outputAmps(pulse)));
    }

    /**
     * A boost whose diode is open. The loop gets no current and asks for the most, so each pulse ends at the limit, and
     * the inductor empties into the switch, which breaks down at its rating.
     */
    public OperatingPoint withoutDiode(double vin, double hertz, double limitShare) {
        double clamp = power.ratedVolts() - diodeVolts;
        double amps = capacity(vin, clamp, hertz, limitShare).amps();
        OperatingPoint point = delivering(vin, clamp, hertz, amps);
        return new OperatingPoint(
                point.mode(),
                point.duty(),
                point.hertz(),
                point.peakAmps(),
                point.inputAmps(),
                0,
                point.switchWatts() + amps * power.ratedVolts());
    }

    /** The switch stays open, and {@code amps} pass through the inductor and the diode. */
    public OperatingPoint idle(double amps) {
        return new OperatingPoint(OperatingPoint.Mode.IDLE, 0, 0, amps, amps, 0, 0);
    }

    /** The mean inductor current that gives an output current. */
    private double meanFor(double vin, double vout, double hertz, double amps) {
        double ceiling = maxMeanAmps(vin, vout);
        double off = dischargingVolts(vin, vout);
        if (amps >= ceiling || off + amps * inductorOhms <= 0) {
            return Math.min(amps, ceiling);
        }
        if (topology == Topology.BOOST) {
            double withEdges = boostMeanFor(vin, vout, hertz, amps, power.edgeSeconds() * hertz);
            return Math.min(
                    ceiling, Math.min(withEdges, boostMeanFor(vin, vout, hertz, amps / (1 - MOST_IN_EDGES), 0)));
        }
        if (cycle(vin, vout, hertz, amps).conducting >= 1) {
            return amps;
        }
        // A buck's DCM is a cubic. The square root makes it nearly a straight line.
        DoubleUnaryOperator excess = mean -> Math.sqrt(outputAmps(cycle(vin, vout, hertz, mean))) - Math.sqrt(amps);
        return Roots.between(excess, amps, ceiling);
    }

    private double boostMeanFor(double vin, double vout, double hertz, double amps, double edges) {
        double on = chargingVolts(vin, vout);
        double off = dischargingVolts(vin, vout);
        double continuous = Roots.rising(
                edges * power.onOhms() - chargingOhms(),
                on - edges * (on + off) + amps * power.onOhms(),
                -amps * (on + off));
        if (continuous >= maxMeanAmps(vin, vout) || cycle(vin, vout, hertz, continuous).conducting >= 1) {
            return continuous;
        }
        return Roots.rising(
                2 * henries * hertz - edges * inductorOhms, -edges * off - amps * inductorOhms, -amps * off);
    }

    /** The mean inductor current at which the peak plus the slope compensation meets this share of its threshold. */
    private double meanAtLimit(double vin, double vout, double hertz, double share) {
        double limit = share * power.limitAt(0);
        double slope = power.limitSlope();
        double on = chargingVolts(vin, vout);
        double off = dischargingVolts(vin, vout);
        double ohms = chargingOhms();
        double reactance = 2 * henries * hertz;
        double discontinuous = Roots.rising(-2 * ohms, 2 * on + slope * reactance + limit * ohms, -limit * on);
        double rise = on / reactance + slope;
        double continuous = Roots.rising(
                -power.onOhms() - inductorOhms * ohms / reactance,
                on + off + limit * power.onOhms() + inductorOhms * rise - off * ohms / reactance,
                off * rise - limit * (on + off));
        // Past the ceiling the equations have roots that no circuit reaches.
        boolean empties = cycle(vin, vout, hertz, Math.min(discontinuous, maxMeanAmps(vin, vout))).conducting < 1;
        return Math.min(limit, empties ? discontinuous : Math.max(discontinuous, continuous));
    }

    /** The mean inductor current that takes this duty. */
    private double meanAtDuty(double vin, double vout, double hertz, double duty) {
        double on = chargingVolts(vin, vout);
        double off = dischargingVolts(vin, vout);
        return Math.max(
                meanOfPulse(vin, vout, hertz, duty),
                (duty * (on + off) - off) / (inductorOhms + duty * power.onOhms()));
    }

    /** The same, for a pulse that starts with the inductor empty. */
    private double meanOfPulse(double vin, double vout, double hertz, double duty) {
        return duty * chargingVolts(vin, vout) / (2 * henries * hertz + duty * chargingOhms());
    }

    private Cycle cycle(double vin, double vout, double hertz, double mean) {
        double on = chargingVolts(vin, vout) - mean * chargingOhms();
        double off = Math.max(0, dischargingVolts(vin, vout) + mean * inductorOhms);
        double onShare = off / (on + off);
        double fullSwing = on * onShare / (henries * hertz);
        double conducting = 2 * mean >= fullSwing ? 1 : 2 * mean / fullSwing;
        double edges = Math.min(power.edgeSeconds() * hertz, MOST_IN_EDGES * conducting * (1 - onShare));
        return new Cycle(conducting * onShare, conducting, edges, mean, conducting * fullSwing);
    }

    private OperatingPoint describe(
            OperatingPoint.Mode mode, Cycle cycle, double vin, double vout, double hertz, double pulses) {
        double amps = pulses * outputAmps(cycle);
        double valley = cycle.peak() - cycle.swing;
        double switched = (topology == Topology.BOOST ? vout : vin) + diodeVolts;
        double edgeWatts = switched * cycle.mean * cycle.edges;
        // The voltage balance accounts for the mean current's resistive loss; the ripple's comes on top.
        double rippleSquare = cycle.swing * cycle.swing / 12;
        double extraWatts = rippleSquare * (cycle.duty * power.onOhms() + cycle.conducting * inductorOhms);
        double switchWatts = edgeWatts + (cycle.mean * cycle.mean + rippleSquare) * cycle.duty * power.onOhms();
        double drawn = cycle.mean * (topology == Topology.BOOST ? cycle.conducting : cycle.duty + cycle.edges);
        double feeding = feedingShare(cycle) / hertz;
        double excess = cycle.peak() - amps;
        double coulombs =
                valley >= amps ? (cycle.mean - amps) * feeding : excess * excess * feeding / (2 * cycle.swing);
        return new OperatingPoint(
                mode,
                pulses * cycle.duty,
                pulses * hertz,
                cycle.peak(),
                pulses * (drawn + extraWatts / vin),
                coulombs,
                pulses * switchWatts);
    }

    private double outputAmps(Cycle cycle) {
        return cycle.mean * feedingShare(cycle);
    }

    /** The share of the cycle in which the inductor feeds the output. */
    private double feedingShare(Cycle cycle) {
        return topology == Topology.BOOST ? cycle.conducting - cycle.duty - cycle.edges : cycle.conducting;
    }

    private double chargingOhms() {
        return inductorOhms + power.onOhms();
    }

    private double chargingVolts(double vin, double vout) {
        return topology == Topology.BOOST ? vin : vin - vout;
    }

    private double dischargingVolts(double vin, double vout) {
        return vout + diodeVolts - (topology == Topology.BOOST ? vin : 0);
    }

    /** Past this, more inductor current brings no more output: the resistances take it all. */
    private double maxMeanAmps(double vin, double vout) {
        return chargingVolts(vin, vout) / chargingOhms() * (topology == Topology.BOOST ? 0.5 : 0.999);
    }
}
