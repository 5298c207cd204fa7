package dev.blemu.core.bus;

import java.util.Optional;

/** A device on the bus, as it sees the bus: one byte at a time. */
public interface I2cTarget {
    int address();

    /** The registers behind it, if it has any. */
    default Optional<RegisterFile> registers() {
        return Optional.empty();
    }

    /** Whether the first byte of a write names a register. */
    default boolean hasRegisters() {
        return true;
    }

    /** It has been addressed after a start or a repeated start; true to ACK. */
    boolean start(boolean read);

    /** True to ACK. */
    boolean write(int value);

    int read();

    /** Its message has ended, at a repeated start or a stop. */
    default void stop() {}

    /** A stop has ended a transfer, whoever was addressed in it. */
    default void busFreed() {}

    /** The least times that it needs between edges, if its data sheet gives them. */
    default Optional<BusTiming> timing() {
        return Optional.empty();
    }

    /** Shows it the whole of a message that it has ACKed, so that it can warn of misuse. This must change nothing. */
    default void review(Message message, double busHertz) {}
}
