package dev.blemu.core.bus;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;

/** A PCA9548: one control byte, in which each bit connects a channel. A new byte takes effect at the next stop. */
public final class BusSwitch implements I2cTarget, Stateful {
    public static final int CHANNELS = 8;

    private final int address;
    private int control;
    private int connected;

    public BusSwitch(int address) {
        this.address = address;
    }

    /** A bit for each channel that is connected. */
    public int connected() {
        return connected;
    }

    /** Connects these channels with no transfer. */
    public void connect(int channels) {
        control = channels;
        connected = channels;
    }

    @Override
    public int address() {
        return address;
    }

    @Override
    public boolean hasRegisters() {
        return false;
    }

    @Override
    public boolean start(boolean read) {
        return true;
    }

    @Override
    public boolean write(int value) {
        control = value;
        return true;
    }

    @Override
    public int read() {
        return control;
    }

    @Override
    public void busFreed() {
        connected = control;
    }

    @Override
    public void state(Tape tape) {
        control = tape.value(control);
        connected = tape.value(connected);
    }
}
