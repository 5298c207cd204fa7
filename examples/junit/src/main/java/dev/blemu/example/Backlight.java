package dev.blemu.example;

import java.time.Duration;

/** A small MAX17061 driver. */
public final class Backlight {
    private static final int BRIGHTNESS = 0x00;
    private static final int CONTROL = 0x01;
    private static final int STATUS = 0x02;
    private static final int SMBUS_MODE = 0x04;
    private static final int ON = 0x01;
    private static final int LIT = 0x08;
    private static final int STRING_OUT = 0x10;
    private static final Duration START_UP = Duration.ofMillis(20);

    /** What the driver needs of its board. On real hardware, a library such as diozero or Pi4J provides it. */
    public interface Hardware {
        int read(int register);

        void write(int register, int value);

        void sleep(Duration time);
    }

    private final Hardware hardware;

    public Backlight(Hardware hardware) {
        this.hardware = hardware;
    }

    /** Starts the chip afresh, which also releases a latched fault, and says whether it lit. */
    public boolean turnOn() {
        hardware.write(CONTROL, SMBUS_MODE);
        hardware.write(CONTROL, SMBUS_MODE | ON);
        hardware.sleep(START_UP);
        return (hardware.read(STATUS) & LIT) != 0;
    }

    public void dim(int percent) {
        hardware.write(BRIGHTNESS, Math.round(255 * Math.min(Math.max(percent, 0), 100) / 100f));
    }

    public boolean hasLostAString() {
        return (hardware.read(STATUS) & STRING_OUT) != 0;
    }
}
