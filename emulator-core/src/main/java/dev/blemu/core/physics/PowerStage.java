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
    private static final double SHORT_OHMS = 0.01;
    /** Assumed: the share of its inductance that a shorted inductor keeps. */
    private static final double SHORTED_INDUCTANCE = 1e-3;
    /** Assumed: a boost's Schottky diode leaks back like this resistor. */
    private static final double DIODE_LEAK_OHMS = 1e6;
    /** A stretch ends this far past a threshold, so that the comparator has surely flipped. */
    private static final double PAST = 1e-6;

    /** The load while the LEDs conduct, and the lowest pin that the loop watches. */
    private record Load(double amps, double lowestPin) {}

    /** Neighbouring channels that are alike, as on most boards all are. */
    private record Group(Channel channel, int count) {}

    private final Converter healthy;
    private final double farads;
    private final Loop loop;
    private final Channel[] channels;
    private final double[] pinThresholds;
    private final Trajectory trajectory = new Trajectory();
    private Converter converter;
    private Damage damage = Damage.NONE;
    private Wave gate = Wave.ALWAYS;
    private long since;
    private double vout;
    private double vin;
    private double quiescentAmps;
    private double bleedOhms = Double.POSITIVE_INFINITY;
    // These two follow from the channels, and are worked out once a round.
    private final List<Group> groups = new ArrayList<>();
    /** The share of the dimming period in which sinks conduct; their pulses are taken to overlap. */
    private double lit = 1;

    /**
     * Builds a stage whose output is empty.
     *
     * @param pinThresholds the levels of the chip's comparators on its LED pins; a stretch ends at each
     */
    public PowerStage(Converter converter, double farads, Loop loop, int channelCount, double... pinThresholds) {
        this.healthy = converter;
        this.converter = converter;
        this.farads = farads;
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

    /** Where the output would rest with the switch open. */
    public double restVolts() {
        return damage.diodeOpen() || damage.outputShort() ? 0 : converter.restVolts(vin);
    }

    /**
     * Whether the switch is at its current limit because the load is too much. Reaching the limit only to charge the
     * capacitor faster does not count: the real loop is too slow to ask for that.
     */
    public boolean isOverloaded() {
        if (!loop.isSwitching()) {
            return false;
        }
        Load load = load(vout);
        Converter.Capacity capacity = capacity(vout);
        return capacity.currentLimited()
                && demand(vout, load) > capacity.amps()
                && (load.amps > capacity.amps() || groups.stream().anyMatch(group -> group.channel.isStarved(vout)));
    }

    public Measurement measure(long now) {
        double volts = vout(now);
        Load load = load(volts);
        double darkAmps = strayAmps(volts);
        double sinkWatts = 0;
        for (Group group : groups) {
            darkAmps += group.channel.isGrounded() ? group.count * group.channel.amps(volts) : 0;
            sinkWatts += group.count * group.channel.dieWatts(volts);
        }
        // A settled output is within microvolts of balance, but across an inductor's resistance that is microamperes.
        boolean settled = trajectory.length() == Nanos.NEVER;
        double onAmps = settled ? settledAmps(volts, load) : delivered(volts, load);
        double offAmps = Math.max(settled ? 0 : bypassAmps(volts), Math.min(onAmps, darkAmps));
        OperatingPoint on = operatingPoint(volts, onAmps);
        OperatingPoint off = lit < 1 ? operatingPoint(volts, offAmps) : on;
        double inputAmps = lit * on.inputAmps() + (1 - lit) * off.inputAmps() + quiescentAmps;
        double outputWatts = volts * (lit * onAmps + (1 - lit) * offAmps);
        return new Measurement(
                volts,
                on,
                on.rippleCoulombs() / farads + (on.hertz() > 0 ? loop.averagedSwing() : 0),
                inputAmps,
                loop.isEnabled() && vin * inputAmps > 0 ? outputWatts / (vin * inputAmps) : 0,
                lit * on.switchWatts() + (1 - lit) * off.switchWatts() + sinkWatts + vin * quiescentAmps);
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
        double bypass = bypassAmps(volts - PAST);
        boolean switchAdds = loop.isSwitching()
                && amps > bypass
                && (bypass == 0 || capacity(volts).amps() > bypass);
        return switchAdds ? converter.delivering(vin, volts, loop.hertz(), amps) : converter.idle(amps);
    }

    private double rate(double volts) {
        Load load = load(volts);
        return (delivered(volts, load) - load.amps) / farads;
    }

    private double delivered(double volts, Load load) {
        double demand = loop.isSwitching() ? demand(volts, load) : 0;
        return Math.max(
                bypassAmps(volts), demand > 0 ? Math.min(demand, capacity(volts).amps()) : 0);
    }

    private double demand(double volts, Load load) {
        return load.amps + farads * loop.slew(volts, load.lowestPin);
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

    private Load load(double volts) {
        double total = strayAmps(volts);
        double lowestPin = Double.POSITIVE_INFINITY;
        for (Group group : groups) {
            Channel channel = group.channel;
            double amps = channel.share() > 0 ? channel.amps(volts) : 0;
            total += group.count * amps * Math.min(1, channel.share() / lit);
            if (channel.isOn()) {
                lowestPin = Math.min(lowestPin, channel.pinVolts(volts, amps));
            }
        }
        return new Load(total, lowestPin);
    }

    private void survey() {
        groups.clear();
        double longest = 0;
        int first = 0;
        for (int next = 1; next <= channels.length; next++) {
            Channel channel = channels[first];
            if (next == channels.length || !channel.isLike(channels[next])) {
                groups.add(new Group(channel, next - first));
                longest = channel.isOn() && !channel.isGrounded() ? Math.max(longest, channel.share()) : longest;
                first = next;
            }
        }
        lit = longest > 0 ? longest : 1;
    }

    private double strayAmps(double volts) {
        boolean leaks = converter.topology() == Converter.Topology.BOOST && !damage.diodeOpen();
        return volts / bleedOhms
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
        survey();
    }
}
