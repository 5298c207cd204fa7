package dev.blemu.core.chip;

import dev.blemu.core.bus.I2cTarget;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.time.Nanos;
import java.util.List;
import java.util.Optional;

/** A chip in its circuit. It acts only in {@link #update}; between two updates it is read, never run. */
public interface Chip extends Stateful {
    /**
     * Brings the chip up to {@code now} as last planned, then samples its inputs, reacts and plans again.
     *
     * @return the time of its next update, after {@code now}, or {@link Nanos#NEVER} once settled
     */
    long update(long now, Damage damage);

    /** Its probes and output pins. */
    List<Probe> probes();

    /** The ratings that the bench holds it to after each update. */
    List<Rating> ratings();

    /** Prepares for its input pins to be read at {@code time}, since a pin may be tied to one of its nodes. */
    default void seek(long time) {}

    /**
     * The next time after {@code time} at which a probe changes course without an update, as the output does under PWM
     * that is averaged. A waveform is drawn from these.
     */
    default long nextTurn(long time) {
        return Nanos.NEVER;
    }

    /** How long those turns take to show all that they will, counted from any time. */
    default long patternNanos() {
        return 0;
    }

    /** Its bus interface, if it has one. */
    default Optional<I2cTarget> target() {
        return Optional.empty();
    }
}
