package dev.blemu.core.bus;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import java.util.Arrays;
import java.util.Map;

/** A plain device with 256 byte registers. The first byte written picks one, and each byte read or written moves on to the next. */
public final class RegisterDevice implements I2cTarget, Stateful {
    public static final int REGISTERS = 256;

    private final int address;
    private final int[] values = new int[REGISTERS];
    private int pointer;
    private boolean expectsPointer;

    /** A register that {@code initial} leaves out starts at 0. */
    public RegisterDevice(int address, Map<Integer, Integer> initial) {
        this.address = address;
        initial.forEach((register, value) -> values[register] = value);
    }

    public int get(int register) {
        return values[register];
    }

    public void set(int register, int value) {
        values[register] = value;
    }

    @Override
    public int address() {
        return address;
    }

    @Override
    public boolean start(boolean read) {
        expectsPointer = !read;
        return true;
    }

    @Override
    public boolean write(int value) {
        if (expectsPointer) {
            pointer = value;
        } else {
            values[advance()] = value;
        }
        expectsPointer = false;
        return true;
    }

    @Override
    public int read() {
        return values[advance()];
    }

    private int advance() {
        int present = pointer;
        pointer = (pointer + 1) % REGISTERS;
        return present;
    }

    @Override
    public void state(Tape tape) {
        Arrays.setAll(values, register -> tape.value(values[register]));
        pointer = tape.value(pointer);
        expectsPointer = tape.value(expectsPointer);
    }
}
