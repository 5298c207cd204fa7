package dev.blemu.core.fault;

/** A {@code key=value} of a fault. */
public enum FaultKey {
    CHIP("The chip, on a board with several"),
    STRING("The LED string, from 1"),
    LEDS("How many LEDs are shorted; 1 by default"),
    BY("The voltage added to the whole string, or the time for which the clock is held"),
    MASK("The bits that flip"),
    BYTE("Which written byte is NACKed, from 0, the register number; 0 by default"),
    ADDRESS("Only messages to this address"),
    REGISTER("Only messages about this register"),
    MESSAGE("Only this message of a transfer, from 0"),
    SKIP("Spare this many matching transfers first"),
    COUNT("End after striking this many transfers"),
    PROBABILITY("The chance of striking each matching transfer, drawn from the bench's seed"),
    AFTER("Begin this long from now"),
    FOR("End this long after beginning");

    private final String description;

    FaultKey(String description) {
        this.description = description;
    }

    public String description() {
        return description;
    }
}
