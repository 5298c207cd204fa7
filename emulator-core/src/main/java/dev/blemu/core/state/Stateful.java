package dev.blemu.core.state;

/** A part of a bench with state of its own. */
public interface Stateful {
    /**
     * Passes every mutable field through {@code tape}, always in the same order, and keeps what comes back:
     * {@code volts = tape.real(volts)}. The one method both saves and loads.
     */
    void state(Tape tape);
}
