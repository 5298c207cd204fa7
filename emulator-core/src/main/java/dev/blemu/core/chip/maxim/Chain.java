package dev.blemu.core.chip.maxim;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.LedChannel;
import dev.blemu.core.physics.LedString;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/** The one series chain of LEDs and its sense resistor. On the MAX1582 it has two parts, and a switch across each. */
final class Chain implements Stateful {

    private final LedChannel channel;
    private final List<Optional<LedString>> parts;
    private final double senseOhms;
    /** A bit for each part that the current flows through. */
    private int carrying;

    private double switchOhms;

    /** The LEDs between the output and OUT2, the pin between the two parts; nothing if a fault cuts OUT2 off. */
    private Optional<LedString> aboveTap = Optional.empty();

    Chain(LedChannel channel, ChipConfig config) {
        this.channel = channel;
        this.parts = config.strings();
        this.senseOhms = config.value(Family.SENSE_RESISTOR);
    }

    /** Wires the chain up, with the switch closed across each part that is {@code bypassed}. */
    void connect(IntPredicate bypassed, Damage damage) {
        LedString chain = LedString.NONE;
        boolean open = false;
        boolean grounded = false;
        carrying = 0;
        switchOhms = 0;
        // Whatever comes after a short to ground is left without current.
        for (int index = 0; index < parts.size() && !grounded; index++) {
            Damage.StringDamage harm = damage.string(index);
            if (bypassed.test(index)) {
                switchOhms += Max1582.BYPASS_OHMS.typ();
            } else if (parts.get(index).isPresent()) {
                chain = chain.followedBy(harm.applyTo(parts.get(index).get()));
                open |= harm.open();
                carrying |= 1 << index;
            }
            grounded = harm.grounded();
            if (index == 0) {
                aboveTap = open || grounded ? Optional.empty() : Optional.of(chain);
            }
        }
        channel.connect(chain, new Damage.StringDamage(open, grounded, 0, 0));
        channel.sense(senseOhms, switchOhms);
    }

    /** The voltage across the sense resistor and any closed switch, when CS is at {@code csVolts}. */
    double pinVoltsFor(double csVolts) {
        return csVolts * (senseOhms + switchOhms) / senseOhms;
    }

    double csVolts(double vout) {
        return channel.pinVolts(vout) * senseOhms / (senseOhms + switchOhms);
    }

    /** The voltage at OUT2. With the subdisplay open, it is what the main display passes on at a leakage current. */
    double tapVolts(double vout) {
        return aboveTap.map(leds -> vout - leds.volts(Math.max(LedChannel.LEAK_AMPS, channel.amps(vout))))
                .orElse(0.0);
    }

    double amps(int part, double vout) {
        return (carrying & (1 << part)) == 0 ? 0 : channel.amps(vout);
    }

    /** The light, as a share of that with every part lit and CS at {@code fullScaleVolts}. */
    double light(double vout, double fullScaleVolts) {
        long fitted = parts.stream().filter(Optional::isPresent).count();
        return Integer.bitCount(carrying) * channel.amps(vout) * senseOhms / (fullScaleVolts * (double) fitted);
    }

    int parts() {
        return parts.size();
    }

    @Override
    public void state(Tape tape) {
        carrying = tape.value(carrying);
        switchOhms = tape.real(switchOhms);
        aboveTap = tape.value(aboveTap);
    }
}
