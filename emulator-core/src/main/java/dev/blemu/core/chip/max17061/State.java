package dev.blemu.core.chip.max17061;

/** Where the chip is in its life. */
enum State {
    /** The supply is below power-on reset. */
    UNPOWERED,
    /** BL_CTL is 0. */
    OFF,
    /** BL_CTL is 1, and the chip waits for its supply. */
    UNDERVOLTAGE,
    /** Looking for shorted and unused strings. */
    STRING_TEST,
    /** Looking for FB pins shorted to ground. */
    GROUND_TEST,
    SOFT_START,
    RUNNING,
    /** Waiting to cool down. */
    THERMAL_SHUTDOWN,
    OVERCURRENT,
    /** Start-up found OV low or an FB pin grounded. */
    STARTUP_FAULT,
    /** OV fell below its undervoltage threshold on a running chip. */
    BOOST_FAIL,
    /** Every string is disabled. */
    NO_STRINGS;

    /** Whether the chip's regulator and control circuits are on. */
    boolean isActive() {
        return this == STRING_TEST || this == GROUND_TEST || isSwitching();
    }

    boolean isSwitching() {
        return this == SOFT_START || this == RUNNING;
    }

    /** Whether the chip stays off until the host restarts it. */
    boolean isLatched() {
        return this == OVERCURRENT || this == STARTUP_FAULT || this == BOOST_FAIL || this == NO_STRINGS;
    }
}
