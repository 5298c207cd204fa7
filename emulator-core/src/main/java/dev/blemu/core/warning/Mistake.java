package dev.blemu.core.warning;

import dev.blemu.core.value.Names;

/** The kinds of driver warning. Their codes are stable, so tools may match on them. */
public enum Mistake {
    ABSOLUTE_MAXIMUM("Stay within the rating; a real chip may be destroyed."),
    UNDEFINED_LEVEL("Drive the pin fully low or fully high, through a level shifter if need be."),
    RESISTOR_RANGE("Choose a resistor within the data sheet's range."),
    UNKNOWN_REGISTER("Use only the registers that the data sheet lists."),
    READ_ONLY_WRITE("Do not write it; fault bits clear at the next start-up."),
    RESERVED_BITS("Write zeros to reserved bits."),
    EIGHT_BIT_ADDRESS("Give the 7-bit address; the read or write bit is added to it on the bus."),
    MULTI_BYTE_ACCESS("Use read byte and write byte, one register at a time and without PEC."),
    BUS_SPEED("Clock the bus within the chip's range."),
    BUS_TIMING("Wait longer between the edges of SCL and SDA."),
    LAST_BYTE_ACKED("Answer the last byte with a NACK, or a real target goes on sending and can hold SDA low."),
    BRIGHTNESS_IN_PWM_MODE("Select SMBus mode (control 0x05) first, or set the brightness with PWMI's duty."),
    PWMI_IDLE("Select SMBus mode (control 0x05), or start the PWM signal before turning the backlight on."),
    LATCHED_RESTART("Write BL_CTL = 0 and then BL_CTL = 1 to restart after a fault."),
    CTRL_FREQUENCY(
            "Drive CTRL at 200 Hz to 200 kHz; below that the light flickers, and long low times shut the chip down."),
    SYNC_CLOCK("Clock SYNC at 240 kHz to 1 MHz, with a duty of 20 % to 80 %, and at least 20 % faster than RT sets."),
    PWMI_FREQUENCY("Drive PWMI at 5 kHz to 100 kHz; FSET sets the LEDs' own rate.");

    private final String advice;

    Mistake(String advice) {
        this.advice = advice;
    }

    /** One occurrence of a mistake; {@code message} says what happened. */
    public record Made(Mistake mistake, String message) {}

    public Made made(String message) {
        return new Made(this, message);
    }

    public String code() {
        return Names.word(this);
    }

    /** What to do instead. */
    public String advice() {
        return advice;
    }
}
