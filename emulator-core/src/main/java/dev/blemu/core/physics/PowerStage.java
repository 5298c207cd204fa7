package dev.blemu.core.physics;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A converter, its output capacitor and the LED channels that it feeds. The inductor settles within a few cycles, so
 * the output voltage is the only state.
 *
 * <p>A chip calls {@link #advance}, sets the {@link #loop()} and the {@link #channel channels} as its logic dictates,
 * and calls {@link #plan}. Between two such rounds the stage can be read at any time without being disturbed.
 */
public final class PowerStage implements Stateful {
    /** Assumed: the resistance of a short across the output. */
    private static final double SHORT_OHMS = 0.001;
    /** Assumed: the share of its inductance that a shorted inductor keeps. */
    private static final double SHORTED_INDUCTANCE = 1e-3;
    /** Assumed: a boost's Schottky diode leaks back like this resistor. */
    private static final double DIODE_LEAK_OHMS = 1e6;
    /** Assumed: below this, a regulator on the output draws less in proportion. */
    private static final double BIAS_VOLTS = 3;
    /** A stretch ends this far past a threshold, so that the comparator has surely flipped. */
    private static final double PAST = 1e-6;

    /** A current drawn from the output, and the lowest pin that the loop watches. */
    private record Load(double amps, double lowestPin) {}

    /** Neighbouring channels that are alike, as on most boards all are. */
    private record Group(Channel channel, int count) {}

    private final Converter healthy;
    private final Capacitor capacitor;
    private final Loop loop;
    private final Channel[] channels;
    private final double[] pinThresholds;
    private final Trajectory trajectory = new Trajectory();
    private double ratedVolts = Double.POSITIVE_INFINITY;
    private Converter converter;
    private Damage damage = Damage.NONE;
    private Wave gate = Wave.ALWAYS;
    private long since;
    private double vout;
    private double vin;
    private double quiescentAmps;
    private double bleedOhms = Double.POSITIVE_INFINITY;
    private double biasAmps;
    // These follow from the channels and the gate, and are worked out once a round.
    private final List<Group> groups = new ArrayList<>();
    /** The share of the dimming period in which the converter runs. */
    private double running = 1;
    /** Whether the converter runs on while sinks are off, so that it feeds their mean current and not their pulses. */
    private boolean chopped;

    /**
     * Builds a stage whose output is empty.
     *
     * @param pinThresholds the levels of the chip's comparators on its LED pins; a stretch ends at each
     */
    public PowerStage(Converter converter, Capacitor capacitor, Loop loop, int channelCount, double... pinThresholds) {
        this.healthy = converter;
        this.converter = converter;
        this.capacitor = capacitor;
        this.loop = loop;
        this.channels = Stream.generate(Channel::new).limit(channelCount).toArray(Channel[]::new);
        this.pinThresholds = pinThresholds.clone();
    }

    public Loop loop() {
        return loop;
    }

    public Channel channel(int index) {
        return channels[index];
    }

    /** Sets what loads the output apart from the LEDs, such as a divider. */
    public void bleed(double ohms) {
        bleedOhms = ohms;
    }

    /** Has the chip's own regulator draw this current from the output. */
    public void bias(double amps) {
        biasAmps = amps;
    }

    /** Has a stretch end where the output passes its rating. Call it before the first round. */
    public void rateAt(double volts) {
        ratedVolts = volts;
    }

    /** Puts the output where it rests after a long time at this supply. */
    public void rest(double supplyVolts) {
        vin = supplyVolts;
        survey();
        double top = converter.restVolts(vin);
        trajectory.hold(rate(top) < 0 && rate(0) > 0 ? Roots.between(this::rate, 0, top) : top);
    }

    /** Follows the plan up to {@code now}, and takes on the supply and the damage that hold from then. */
    public void advance(long now, double supplyVolts, Damage newDamage) {
        // A diode that opens while the converter is off stands for a board built that way, whose output was never
        // charged.
        boolean neverCharged = newDamage.diodeOpen() && !damage.diodeOpen() && !loop.isEnabled();
        vout = neverCharged ? 0 : vout(now);
        since = now;
        trajectory.hold(vout);
        vin = Math.max(0, supplyVolts);
        if (newDamage.inductorShort() != damage.inductorShort()) {
            converter = newDamage.inductorShort()
                    ? healthy.withInductance(healthy.henries() * SHORTED_INDUCTANCE)
                    : healthy;
        }
        damage = newDamage;
        loop.compare(vout, volts -> load(volts).lowestPin);
    }

    /**
     * Works out what happens next.
     *
     * @param newGate the stage stands still while this is low, as a converter does that pauses with its LEDs
     * @param chipAmps what the chip itself draws from the supply
     * @return when the stage next needs a round
     */
    public long plan(Wave newGate, double chipAmps) {
        gate = newGate;
        quiescentAmps = chipAmps;
        survey();
        loop.compare(vout, volts -> load(volts).lowestPin);
        double below = loop.isTripped() && loop.release() < vout ? Math.max(0, loop.release() - PAST) : 0;
        double above = loop.trip() > vout ? loop.trip() : Double.POSITIVE_INFINITY;
        above = ratedVolts >= vout ? Math.min(above, ratedVolts + PAST) : above;
        for (Group group : groups) {
            for (double threshold : pinThresholds) {
                double mark = group.channel.outputFor(threshold);
                below = mark <= vout ? Math.max(below, mark - PAST) : below;
                above = mark >= vout ? Math.min(above, mark + PAST) : above;
            }
        }
        trajectory.plan(vout, this::rate, below, above);
        vout = trajectory.voltsAfter(0);
        return trajectory.length() == Nanos.NEVER ? Nanos.NEVER : gate.whenHighFor(since, trajectory.length());
    }

    public double vout(long now) {
        return trajectory.voltsAfter(gate.highTimeBetween(since, now));
    }

    /** The time of the last round. */
    public long since() {
        return since;
    }

    public boolean isRising() {
        return trajectory.direction() > 0;
    }

    public boolean isFalling() {
        return trajectory.direction() < 0;
    }

    public boolean isDamaged() {
        return !damage.equals(Damage.NONE);
    }

    /** Whether a boost is switching with its diode open. */
    public boolean isSwitchInBreakdown() {
        return damage.diodeOpen() && loop.isSwitching() && converter.topology() == Converter.Topology.BOOST;
    }

    /** Where the output would rest with the switch open. */
    public double restVolts() {
        return damage.diodeOpen() || damage.outputShort() ? 0 : converter.restVolts(vin);
    }

    /**
     * Whether the switch is at its current limit because the load is too much. Reaching the limit only to charge the
     * capacitor faster does not count: the real loop is too slow to ask for that. Nor does it count while the loop raises
     * the output in search of an open string's current, and the other strings have theirs.
     */
    public boolean isOverloaded() {
        if (!loop.isSwitching()) {
            return false;
        }
        Load load = pulseLoad(vout);
        Converter.Capacity capacity = capacity(vout);
        if (!capacity.currentLimited() || demand(vout, load) <= capacity.amps()) {
            return false;
        }
        boolean searching = !damage.toConverter() && groups.stream().anyMatch(group -> group.channel.isOnButOpen());
        return (load.amps > capacity.amps() && !searching)
                || groups.stream().anyMatch(group -> group.channel.isStarved(vout));
    }

    public Measurement measure(long now) {
        double volts = vout(now);
        Load load = load(volts);
        double darkAmps = strayAmps(volts);
        double chipWatts = volts * biasAmps(volts);
        for (Group group : groups) {
            darkAmps += group.channel.isGrounded() ? group.count * group.channel.amps(volts) : 0;
            chipWatts += group.count * group.channel.dieWatts(volts);
        }
        // A settled output is within microvolts of balance, but across an inductor's resistance that is microamperes.
        boolean settled = trajectory.length() == Nanos.NEVER;
        double onAmps = settled ? settledAmps(volts, load) : delivered(volts, load);
        double offAmps = Math.max(settled ? 0 : bypassAmps(volts), Math.min(onAmps, darkAmps));
        OperatingPoint on = operatingPoint(volts, onAmps);
        OperatingPoint off = running < 1 ? operatingPoint(volts, offAmps) : on;
        OperatingPoint lit =
                chopped && loop.isSwitching() ? operatingPoint(volts, delivered(volts, pulseLoad(volts))) : on;
        double inputAmps = running * on.inputAmps() + (1 - running) * off.inputAmps() + quiescentAmps;
        double outputAmps = running * onAmps + (1 - running) * offAmps;
        if (running < 1 && !settled && loop.isSwitching() && (onAmps > load.amps || !gate.isHigh(now))) {
            // What moves the output is no part of the dimming cycle. It counts in full, and only while the output
            // moves.
            double steadyAmps =
                    Math.min(load.amps, Math.max(onAmps, capacity(volts).amps()));
            double weight = (gate.isHigh(now) ? 1 : 0) - running;
            inputAmps +=
                    weight * (on.inputAmps() - operatingPoint(volts, steadyAmps).inputAmps());
            outputAmps += weight * (onAmps - steadyAmps);
        }
        return new Measurement(
                volts,
                lit,
                rippleVolts(lit, onAmps),
                inputAmps,
                loop.isEnabled() && vin * inputAmps > 0 ? volts * outputAmps / (vin * inputAmps) : 0,
                running * on.switchWatts() + (1 - running) * off.switchWatts() + chipWatts + vin * quiescentAmps);
    }

    /** As {@link #measure}, with the operating point that would hold the output where it is under the present load. */
    public Measurement measureSteady(long now) {
        Measurement actual = measure(now);
        double volts = actual.vout();
        double amps = Math.min(
                load(volts).amps,
                Math.max(bypassAmps(volts), loop.isSwitching() ? capacity(volts).amps() : 0));
        OperatingPoint point = operatingPoint(volts, amps);
        return new Measurement(
                volts, point, rippleVolts(point, amps), actual.inputAmps(), actual.efficiency(), actual.dieWatts());
    }

    private double rippleVolts(OperatingPoint point, double amps) {
        return point.hertz() > 0 && amps > 0
                ? capacitor.rippleVolts(converter.topology(), point, amps) + loop.averagedSwing()
                : 0;
    }

    /** What keeps a settled output where it is. One that came down to its rest stops a little above it. */
    private double settledAmps(double volts, Load load) {
        double rest = restVolts();
        if (loop.isSwitching() || volts <= rest) {
            return load.amps;
        }
        return volts <= rest + Trajectory.ARRIVED ? load(rest).amps : delivered(volts, load);
    }

    private OperatingPoint operatingPoint(double volts, double amps) {
        if (isSwitchInBreakdown()) {
            return converter.withoutDiode(vin, loop.hertz(), loop.limitShare());
        }
        double bypass = bypassAmps(volts - PAST);
        boolean switchAdds = loop.isSwitching()
                && amps > bypass
                && (bypass == 0 || capacity(volts).amps() > bypass);
        return switchAdds ? converter.delivering(vin, volts, loop.hertz(), amps) : converter.idle(amps);
    }

    private double rate(double volts) {
        Load load = load(volts);
        return (delivered(volts, load) - load.amps) / capacitor.farads();
    }

    private double delivered(double volts, Load load) {
        double demand = loop.isSwitching() ? demand(volts, load) : 0;
        return Math.max(
                bypassAmps(volts), demand > 0 ? Math.min(demand, capacity(volts).amps()) : 0);
    }

    private double demand(double volts, Load load) {
        return load.amps + capacitor.farads() * loop.slew(volts, load.lowestPin);
    }

    private Converter.Capacity capacity(double volts) {
        // With no diode the inductor cannot hand its energy to the output, and every cycle ends at the current limit.
        return damage.diodeOpen()
                ? new Converter.Capacity(0, true)
                : converter.capacity(vin, volts, loop.hertz(), loop.limitShare());
    }

    private double bypassAmps(double volts) {
        return damage.diodeOpen() ? 0 : converter.bypassAmps(vin, volts);
    }

    /** The load on the output while the converter runs. */
    private Load load(double volts) {
        return load(volts, running);
    }

    /** The load while every sink that is on conducts. */
    private Load pulseLoad(double volts) {
        return load(volts, Double.MIN_NORMAL);
    }

    /** The mean load over this share of the dimming period, in which the sinks' pulses are taken to overlap. */
    private Load load(double volts, double share) {
        double total = strayAmps(volts);
        double lowestPin = Double.POSITIVE_INFINITY;
        for (Group group : groups) {
            Channel channel = group.channel;
            double amps = channel.share() > 0 ? channel.amps(volts) : 0;
            total += group.count * amps * Math.min(1, channel.share() / share);
            if (channel.isOn()) {
                lowestPin = Math.min(lowestPin, channel.pinVolts(volts, amps));
            }
        }
        return new Load(total, lowestPin);
    }

    private void survey() {
        groups.clear();
        double longest = 0;
        double shortest = 1;
        int first = 0;
        for (int next = 1; next <= channels.length; next++) {
            Channel channel = channels[first];
            if (next == channels.length || !channel.isLike(channels[next])) {
                groups.add(new Group(channel, next - first));
                if (channel.isOn() && !channel.isGrounded()) {
                    longest = Math.max(longest, channel.share());
                    shortest = Math.min(shortest, channel.share());
                }
                first = next;
            }
        }
        running = gate.hasEdges() && longest > 0 ? longest : 1;
        chopped = shortest < running;
    }

    private double biasAmps(double volts) {
        return biasAmps * Math.min(1, volts / BIAS_VOLTS);
    }

    private double strayAmps(double volts) {
        boolean leaks = converter.topology() == Converter.Topology.BOOST && !damage.diodeOpen();
        return volts / bleedOhms
                + biasAmps(volts)
                + (damage.outputShort() ? volts / SHORT_OHMS : 0)
                + (leaks ? Math.max(0, volts - converter.restVolts(vin)) / DIODE_LEAK_OHMS : 0);
    }

    @Override
    public void state(Tape tape) {
        loop.state(tape);
        trajectory.state(tape);
        for (Channel channel : channels) {
            channel.state(tape);
        }
        converter = tape.value(converter);
        damage = tape.value(damage);
        gate = tape.wave(gate);
        since = tape.time(since);
        vout = tape.real(vout);
        vin = tape.real(vin);
        quiescentAmps = tape.real(quiescentAmps);
        bleedOhms = tape.real(bleedOhms);
        biasAmps = tape.real(biasAmps);
        survey();
    }
}
