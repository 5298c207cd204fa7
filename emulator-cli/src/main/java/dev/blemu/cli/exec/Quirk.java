package dev.blemu.cli.exec;

/** What bites on some real hosts, and can be asked for. */
public enum Quirk {
    /** A kernel driver has claimed each chip's address. */
    ADDRESS_BUSY,
    /** A GPIO line goes back to being an input when it is released. */
    GPIO_REVERTS,
    /** A PWM channel's files belong to root for a moment after its export. */
    PWM_EXPORT_DELAY
}
