package dev.blemu.core.physics;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import java.util.function.DoubleUnaryOperator;

/**
 * What a chip asks of its converter. The loop raises the output until the lowest conducting pin has its headroom or
 * the output meets the ceiling, and closes any error with a fixed time constant as far as the switch's limits allow.
 */
public final class Loop implements Stateful {
    /** What happens between the over-voltage comparator's two thresholds. */
    public enum OverVoltage {
        /** Switching stops until the output has fallen to the release level. */
        LOCKOUT,
        /** The same, but under load and so fast that the model takes the average: the middle of the band. */
        AVERAGED
    }

    private final double seconds;
    private final OverVoltage overVoltage;
    private double hertz;
    private double limitShare;
    private double headroom;
    private double ceiling = Double.POSITIVE_INFINITY;
    private double trip = Double.POSITIVE_INFINITY;
    private double release = Double.POSITIVE_INFINITY;
    private boolean tripped;

    public Loop(double seconds, OverVoltage overVoltage) {
        this.seconds = seconds;
        this.overVoltage = overVoltage;
    }

    /** Switches at {@code oscillatorHertz}, with this share of the current limit: below 1 in soft-start. */
    public void run(double oscillatorHertz, double shareOfLimit) {
        hertz = oscillatorHertz;
        limitShare = shareOfLimit;
    }

    public void stop() {
        run(0, 0);
    }

    /** Either target may be infinite, to leave the output to the other. */
    public void regulate(double pinVolts, double maxOutputVolts) {
        headroom = pinVolts;
        ceiling = maxOutputVolts;
    }

    public void protect(double tripVolts, double releaseVolts) {
        trip = tripVolts;
        release = releaseVolts;
    }

    public boolean isTripped() {
        return tripped;
    }

    boolean isEnabled() {
        return hertz > 0;
    }

    boolean isSwitching() {
        return hertz > 0 && limitShare > 0 && !(tripped && overVoltage == OverVoltage.LOCKOUT);
    }

    double hertz() {
        return hertz;
    }

    double limitShare() {
        return limitShare;
    }

    double trip() {
        return trip;
    }

    double release() {
        return release;
    }

    /** How fast the loop wants the output to rise, in volts per second. */
    double slew(double vout, double lowestPin) {
        return Math.min(error(vout, lowestPin), tripped ? (trip + release) / 2 - vout : Double.POSITIVE_INFINITY)
                / seconds;
    }

    /** The peak-to-peak swing that {@link OverVoltage#AVERAGED} leaves out of the output voltage. */
    double averagedSwing() {
        return tripped && overVoltage == OverVoltage.AVERAGED ? trip - release : 0;
    }

    /** Updates the over-voltage comparator; {@code lowestPin} gives the lowest pin's voltage for an output voltage. */
    void compare(double vout, DoubleUnaryOperator lowestPin) {
        if (vout >= trip) {
            tripped = true;
        } else if (tripped) {
            tripped = vout > release
                    && (overVoltage == OverVoltage.LOCKOUT || error(trip, lowestPin.applyAsDouble(trip)) > 0);
        }
    }

    private double error(double vout, double lowestPin) {
        boolean followsPins = Double.isFinite(headroom) && Double.isFinite(lowestPin);
        double error = Math.min(followsPins ? headroom - lowestPin : Double.POSITIVE_INFINITY, ceiling - vout);
        // With nothing to regulate there is nothing to deliver.
        return Double.isFinite(error) ? error : -1;
    }

    @Override
    public void state(Tape tape) {
        hertz = tape.real(hertz);
        limitShare = tape.real(limitShare);
        headroom = tape.real(headroom);
        ceiling = tape.real(ceiling);
        trip = tape.real(trip);
        release = tape.real(release);
        tripped = tape.value(tripped);
    }
}
