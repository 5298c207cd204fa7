package dev.blemu.server.compare;

import java.util.Optional;

/**
 * A place where the capture and the model disagree.
 *
 * @param nanos the capture's time of the byte
 * @param transfer as the capture has it
 * @param register the name of the register that it is about, if any
 * @param captured the capture's byte or answer, decoded
 * @param modelled the model's
 */
public record Difference(long nanos, String transfer, Optional<String> register, String captured, String modelled) {}
