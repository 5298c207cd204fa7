package dev.blemu.core.chip;

import dev.blemu.core.signal.Pin;
import dev.blemu.core.spec.Reading;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A part number: what a board may say about such a chip, and how to build one.
 *
 * @param supply its supply pin
 * @param pins its other inputs, each of which can be tied to the supply
 * @param outputs its output pins
 * @param address its bus address, if it has one
 * @param check finds what is impossible about a combination of values
 * @param procedure its data sheet's design rules
 * @param channels the most LED strings that it drives
 */
public record ChipType(
        String part,
        Pin supply,
        List<Pin> pins,
        List<Output> outputs,
        HostPins host,
        OptionalInt address,
        List<Component> components,
        int channels,
        List<Reading> readings,
        Function<ChipConfig, Optional<String>> check,
        Function<Conditions, List<Criterion>> procedure,
        BiFunction<ChipConfig, ChipContext, Chip> factory) {

    public ChipType {
        Pin.Rail rail = new Pin.Rail(supply.name(), supply.aliases());
        pins = pins.stream().map(pin -> pin.tiesTo(rail)).toList();
        components =
                Stream.concat(components.stream(), Component.COMMON.stream()).toList();
    }

    public Optional<Output> output(String name) {
        return outputs.stream()
                .filter(output -> output.name().equalsIgnoreCase(name))
                .findFirst();
    }

    /** The pins that a host's GPIO lines and PWM channels are wired to, on a board that does not say. */
    public record HostPins(List<String> gpio, List<String> pwm) {}
}
