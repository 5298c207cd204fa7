package dev.blemu.core.chip;

import dev.blemu.core.bus.SmbusTarget;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.state.Stateful;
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

    /** Its bus interface, if it has one. */
    default Optional<SmbusTarget> target() {
        return Optional.empty();
    }
}
