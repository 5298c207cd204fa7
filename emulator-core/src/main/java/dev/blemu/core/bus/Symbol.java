package dev.blemu.core.bus;

/** What the two wires do for a while, as a logic analyser would name it. */
public enum Symbol {
    /** A start, or a repeated start. */
    START,
    /** A clock pulse with SDA low: a 0 or an ACK. */
    ZERO,
    /** A clock pulse with SDA high: a 1 or a NACK. */
    ONE,
    STOP,
    /** Something holds SDA low, so the master cannot start. */
    SDA_HELD,
    /** Something holds SCL low, until the master gives up. */
    SCL_HELD
}
