package dev.blemu.core.bus;

import java.util.List;

/** A chip's byte registers, behind an {@link SmbusTarget}. */
public interface RegisterFile {
    int address();

    List<Register> layout();

    /** False while the chip has too little supply to answer. */
    boolean isAwake();

    /** The register's value. Reading has no side effect. */
    int read(Register register);

    /** Takes a value for a writable register, reserved bits already cleared. */
    void write(Register register, int value);
}
