package dev.blemu.core.physics;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;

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
