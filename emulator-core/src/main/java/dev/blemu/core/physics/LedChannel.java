package dev.blemu.core.physics;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;

/**
 * One LED string, from the converter's output to a pin of the chip, and what takes its current there: a sink that holds
 * a set current while it has the headroom and is a resistor below that, or a plain sense resistor.
 */
public final class LedChannel implements Stateful {
    /** Assumed: the resistance of a short from a pin to ground. */
    private static final double GROUND_OHMS = 0.1;
    /** Assumed: the leakage that sets the voltage of a pin whose sink is off. */
    public static final double LEAK_AMPS = 1e-6;

    private LedString string = LedString.NONE;
    private boolean open = true;
    private boolean grounded;
    private double setAmps;
    private double ohms = 1;
    private double switchOhms;
    private double duty;
    private double dropAtSetAmps;

    /** Connects a string, as {@code damage} has left it. */
    public void connect(LedString healthy, Damage.StringDamage damage) {
        LedString actual = damage.applyTo(healthy);
        open = damage.open();
        grounded = damage.grounded();
        if (!actual.equals(string)) {
            string = actual;
            dropAtSetAmps = drop(setAmps);
        }
    }

    /** Sinks {@code amps} through at least {@code onOhms}, for the share {@code onShare} of the dimming period. */
    public void sink(double amps, double onOhms, double onShare) {
        if (amps != setAmps) {
            setAmps = amps;
            dropAtSetAmps = drop(amps);
        }
        ohms = onOhms;
        duty = onShare;
    }

    /**
     * Ends the string in a resistor, which leaves its current to the converter.
     *
     * @param seriesSwitchOhms closed switches of the chip's that the current passes through, before any short to ground
     */
    public void sense(double senseOhms, double seriesSwitchOhms) {
        sink(Double.POSITIVE_INFINITY, senseOhms + seriesSwitchOhms, 1);
        switchOhms = seriesSwitchOhms;
    }

    public void off() {
        sink(0, ohms, 0);
    }

    /** The current while the string conducts. */
    public double amps(double vout) {
        if (open) {
            return 0;
        }
        if (grounded) {
            return string.amps(vout, GROUND_OHMS + switchOhms);
        }
        return hasHeadroom(vout) ? setAmps : string.amps(vout, ohms);
    }

    /** The current averaged over the dimming period. */
    public double meanAmps(double vout) {
        return amps(vout) * share();
    }

    /** The voltage at the chip's pin while the string conducts. */
    public double pinVolts(double vout) {
        return pinVolts(vout, amps(vout));
    }

    /** The voltage that the pin would have if it drew {@code amps}, as in a start-up test. */
    public double pinVoltsDrawing(double vout, double amps) {
        return open || grounded ? 0 : Math.max(0, vout - string.volts(amps));
    }

    public boolean isGrounded() {
        return grounded;
    }

    /** Whether the chip asks for current here. */
    public boolean isOn() {
        return setAmps > 0 && duty > 0;
    }

    double pinVolts(double vout, double amps) {
        if (open || grounded) {
            return 0;
        }
        if (setAmps == 0) {
            return pinVoltsDrawing(vout, LEAK_AMPS);
        }
        return hasHeadroom(vout) ? vout - dropAtSetAmps : amps * ohms;
    }

    /** Whether every voltage and current of {@code other} is this one's too, so that one solution serves both. */
    boolean isLike(LedChannel other) {
        return dropAtSetAmps == other.dropAtSetAmps
                && setAmps == other.setAmps
                && duty == other.duty
                && ohms == other.ohms
                && open == other.open
                && grounded == other.grounded
                && string.equals(other.string);
    }

    /** The share of the dimming period in which current flows. No sink can switch off a grounded string. */
    double share() {
        return grounded ? 1 : setAmps > 0 ? duty : 0;
    }

    /** Whether the chip asks for current that no output voltage can bring. */
    boolean isOnButOpen() {
        return isOn() && open;
    }

    /** Whether the sink is on and could regulate, but lacks the voltage. */
    boolean isStarved(double vout) {
        return isOn() && !open && !grounded && !hasHeadroom(vout);
    }

    /** The output voltage that puts the pin at {@code pinVolts}; infinite if none does. */
    double outputFor(double pinVolts) {
        if (open || grounded || setAmps == 0) {
            return Double.POSITIVE_INFINITY;
        }
        return pinVolts + (pinVolts >= setAmps * ohms ? dropAtSetAmps : string.volts(pinVolts / ohms));
    }

    /** The heat in the sink or the switches. A sense resistor is not on the die. */
    double dieWatts(double vout) {
        double amps = amps(vout);
        if (amps == 0 || Double.isInfinite(setAmps)) {
            return amps * amps * switchOhms;
        }
        return pinVolts(vout, amps) * amps * share();
    }

    private boolean hasHeadroom(double vout) {
        return setAmps == 0 || vout >= dropAtSetAmps + setAmps * ohms;
    }

    private double drop(double amps) {
        return Double.isInfinite(amps) ? amps : string.volts(amps);
    }

    @Override
    public void state(Tape tape) {
        string = tape.value(string);
        open = tape.value(open);
        grounded = tape.value(grounded);
        setAmps = tape.real(setAmps);
        ohms = tape.real(ohms);
        switchOhms = tape.real(switchOhms);
        duty = tape.real(duty);
        dropAtSetAmps = tape.real(dropAtSetAmps);
    }
}
