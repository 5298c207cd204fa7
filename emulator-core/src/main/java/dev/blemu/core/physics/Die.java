package dev.blemu.core.physics;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;

/** A chip's temperature: that of the board under it, which acts at once, plus its own heat, which builds up. */
public final class Die implements Stateful {
    /** Assumed: the thermal time constant of a small package soldered to a board. */
    public static final double SECONDS = 1;

    private final double kelvinPerWatt;
    private final Lag rise = new Lag(SECONDS);
    private double ambient;

    public Die(double kelvinPerWatt) {
        this.kelvinPerWatt = kelvinPerWatt;
    }

    public double celsius(long now) {
        return ambient + rise.at(now);
    }

    public void surround(double ambientCelsius) {
        ambient = ambientCelsius;
    }

    public void heat(long now, double watts) {
        rise.aim(now, watts * kelvinPerWatt);
    }

    /** How far above the ambient it is. */
    public double rise(long now) {
        return rise.at(now);
    }

    /** Jumps to {@code kelvin} above the ambient, and heads for {@code finalKelvin} above it. */
    public void force(long now, double kelvin, double finalKelvin) {
        rise.aim(now, finalKelvin);
        rise.force(now, kelvin);
    }

    /** For a die that is not in use: see {@link Lag#rest}. */
    public void rest() {
        rise.rest();
        ambient = 0;
    }

    /** The final rise of the steady heat that takes a die from one rise to another in {@code nanos}. */
    public static double finalRise(double fromKelvin, double toKelvin, long nanos) {
        return fromKelvin - (toKelvin - fromKelvin) / StrictMath.expm1(-Nanos.seconds(nanos) / SECONDS);
    }

    /** How far above the ambient the present heat will take it. */
    public double finalRise() {
        return rise.target();
    }

    /** Goes straight to its final temperature if that is within {@code closeEnough}, and says whether it is there. */
    public boolean settle(long now, double closeEnough) {
        return rise.settle(now, closeEnough);
    }

    /** When the temperature next passes {@code celsius}, if heat and ambient stay as they are. */
    public long whenPast(double celsius) {
        return rise.whenPast(celsius - ambient);
    }

    @Override
    public void state(Tape tape) {
        rise.state(tape);
        ambient = tape.real(ambient);
    }
}
