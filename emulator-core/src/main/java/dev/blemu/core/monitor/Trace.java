package dev.blemu.core.monitor;

import dev.blemu.core.time.Nanos;

/** A signal or a register as a function of time, from now to the bench's next event. */
public interface Trace {
    /** A {@code Double} or a word. */
    Object at(long time);

    /** Whether it changes only at events. */
    default boolean isStepwise() {
        return true;
    }

    /** The next time after {@code time} at which it jumps or changes course without an event, as PWM does. */
    default long nextTurn(long time) {
        return Nanos.NEVER;
    }

    /** How long after an event its turns have shown all that they will. They only repeat from then on. */
    default long patternNanos() {
        return 0;
    }

    /** Whether it can be read past the next event of the chip with this name. */
    default boolean isIndependentOf(String chip) {
        return false;
    }
}
