package dev.blemu.core.physics.spice;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** An operating point as the model or ngspice has it: the conduction mode, and a value for each {@link Quantity}. */
record Outcome(String mode, List<Double> values) {
    static Outcome of(boolean continuous, ToDoubleFunction<Quantity> value) {
        return new Outcome(
                continuous ? "CCM" : "DCM",
                Stream.of(Quantity.values()).map(value::applyAsDouble).toList());
    }

    double of(Quantity quantity) {
        return values.get(List.of(Quantity.values()).indexOf(quantity));
    }
}
