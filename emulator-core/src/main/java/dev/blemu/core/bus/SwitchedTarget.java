package dev.blemu.core.bus;

import java.util.function.BooleanSupplier;

/** A target behind a switch. It hears its address only while it {@code isConnected}. */
public record SwitchedTarget(I2cTarget target, BooleanSupplier isConnected) implements I2cTarget {
    @Override
    public int address() {
        return target.address();
    }

    @Override
    public boolean hasRegisters() {
        return target.hasRegisters();
    }

    @Override
    public boolean start(boolean read) {
        return isConnected.getAsBoolean() && target.start(read);
    }

    @Override
    public boolean write(int value) {
        return target.write(value);
    }

    @Override
    public int read() {
        return target.read();
    }

    @Override
    public void stop() {
        target.stop();
    }

    @Override
    public void busFreed() {
        target.busFreed();
    }

    @Override
    public void review(Message message, double busHertz) {
        target.review(message, busHertz);
    }
}
