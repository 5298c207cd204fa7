package dev.blemu.core.bench;

import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * An input that has no analog drive behind it: a wire of the bus, or a neighbour's register.
 *
 * @param role what it is, for a client that shows a control for it
 * @param parser reads a value, and gives what sets it
 * @param drive what it is set to, as a user would type it
 */
record PlainSignal(
        Signal signal, String role, DoubleSupplier reader, Function<String, Runnable> parser, Supplier<String> drive) {}
