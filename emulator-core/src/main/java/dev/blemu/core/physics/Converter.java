package dev.blemu.core.physics;

import java.util.function.DoubleUnaryOperator;

/**
 * The steady-state equations of a boost or buck stage with peak-current control and a Schottky diode.
 *
 * <p>Both topologies are one inductor that charges through the switch and discharges through the diode. Its mean
 * current while it conducts fixes the whole cycle, in CCM and DCM alike, so each question is solved for that current. Peak, duty and output all rise with it, and each is the lesser of its CCM and its DCM expression; so the answer is the greater of two roots.
 */
public record Converter(Topology topology, double henries, double inductorOhms, double diodeVolts, PowerSwitch power) {
    public enum Topology {
        BOOST,
        BUCK
    }

    /** The most output current there can be, and whether the current limit rather than the duty limit sets it. */
    public record Capacity(double amps, boolean currentLimited) {}

    /** One cycle. {@code conducting} is the share of it in which the inductor carries current; 1 in CCM. */
    private record Cycle(double duty, double conducting, double mean, double swing) {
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

    /** The most that switching delivers, with the current limit scaled by {@code limitShare} for soft-start. */
    public Capacity capacity(double vin, double vout, double hertz, double limitShare) {
        double limit = limitShare * power.limitAt(0);
        double ceiling = Math.min(maxMeanAmps(vin, vout), limit);
        if (ceiling <= 0) {
            return new Capacity(0, limitShare <= 0);
        }
        double atLimit = Math.min(limit, meanAtLimit(vin, vout, hertz, limit, limitShare * power.limitSlope()));
        double mean = Math.min(Math.min(ceiling, atLimit), meanAtDuty(vin, vout, hertz, power.maxDutyAt(hertz)));
        return new Capacity(outputAmps(cycle(vin, vout, hertz, mean)), mean >= 0.999 * atLimit);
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
            return describe(
                    OperatingPoint.Mode.SKIP,
                    cycle(vin, vout, slower, meanFor(vin, vout, slower, amps)),
                    vin,
                    vout,
                    slower,
                    1);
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
            double continuous = Roots.rising(-chargingOhms(), vin + amps * power.onOhms(), -amps * (vin + off));
            double discontinuous = Roots.rising(2 * henries * hertz, -amps * inductorOhms, -amps * off);
            return Math.min(ceiling, Math.max(continuous, discontinuous));
        }
        if (cycle(vin, vout, hertz, amps).conducting >= 1) {
            return amps;
        }
        // A buck's DCM is a cubic. The square root makes it nearly a straight line.
        DoubleUnaryOperator excess = mean -> Math.sqrt(outputAmps(cycle(vin, vout, hertz, mean))) - Math.sqrt(amps);
        return Roots.between(excess, amps, ceiling);
    }

    /** The mean inductor current at which the peak, plus {@code slope} times the duty, is {@code limit}. */
    private double meanAtLimit(double vin, double vout, double hertz, double limit, double slope) {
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
        return empties ? discontinuous : Math.max(discontinuous, continuous);
    }

    /** The mean inductor current that takes this duty. */
    private double meanAtDuty(double vin, double vout, double hertz, double duty) {
        double on = chargingVolts(vin, vout);
        double off = dischargingVolts(vin, vout);
        return Math.max(
                duty * on / (2 * henries * hertz + duty * chargingOhms()),
                (duty * (on + off) - off) / (inductorOhms + duty * power.onOhms()));
    }

    private Cycle cycle(double vin, double vout, double hertz, double mean) {
        double on = chargingVolts(vin, vout) - mean * chargingOhms();
        double off = Math.max(0, dischargingVolts(vin, vout) + mean * inductorOhms);
        double onShare = off / (on + off);
        double fullSwing = on * onShare / (henries * hertz);
        double conducting = 2 * mean >= fullSwing ? 1 : 2 * mean / fullSwing;
        return new Cycle(conducting * onShare, conducting, mean, conducting * fullSwing);
    }

    private OperatingPoint describe(
            OperatingPoint.Mode mode, Cycle cycle, double vin, double vout, double hertz, double pulses) {
        double amps = pulses * outputAmps(cycle);
        double valley = cycle.peak() - cycle.swing;
        double switched = (topology == Topology.BOOST ? vout : vin) + diodeVolts;
        double edgeWatts = switched * (cycle.peak() + valley) / 2 * power.edgeSeconds() * hertz;
        // The voltage balance accounts for the mean current's resistive loss; the ripple's comes on top.
        double rippleSquare = cycle.swing * cycle.swing / 12;
        double extraWatts = edgeWatts + rippleSquare * (cycle.duty * power.onOhms() + cycle.conducting * inductorOhms);
        double switchWatts = edgeWatts + (cycle.mean * cycle.mean + rippleSquare) * cycle.duty * power.onOhms();
        double drawn = cycle.mean * (topology == Topology.BOOST ? cycle.conducting : cycle.duty);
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
        return topology == Topology.BOOST ? cycle.conducting - cycle.duty : cycle.conducting;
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
