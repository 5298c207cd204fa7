package dev.blemu.core.chip.max17061;

/** The dimming modes of the data sheet's Table 2. */
enum Mode {
    /** The product of PWMI's duty and the brightness register. */
    DPST,
    SMBUS,
    PWM
}
