package dev.blemu.core.bus;

import java.util.Optional;

/** A device on the bus, as it sees the bus: one byte at a time. */
public interface I2cTarget {
    int address();

    /** The registers behind it, if it has any. */
    default Optional<RegisterFile> registers() {
        return Optional.empty();
    }

    /** It has been addressed after a start or a repeated start; true to ACK. */
    boolean start(boolean read);

    /** True to ACK. */
    boolean write(int value);

    int read();

    void stop();

    /** Shows it the whole of a message that it has ACKed, so that it can warn of misuse. This must change nothing. */
    void review(Message message, double busHertz);
}
