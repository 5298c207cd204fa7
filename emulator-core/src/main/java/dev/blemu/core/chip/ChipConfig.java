package dev.blemu.core.chip;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.physics.Capacitor;
import dev.blemu.core.physics.Converter;
import dev.blemu.core.physics.LedString;
import dev.blemu.core.physics.PowerSwitch;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.LongToDoubleFunction;

/**
 * One chip of a board.
 *
 * @param values each component's value, by key
 * @param strings the LEDs on each of the chip's channels; nothing where a channel is unused
 * @param spread how far a seed may move a string's forward voltage, as a share of it
 * @param pins the drive at the start of each pin that the board mentions, the supply included, and any regulator
 *     output that is tied to the supply
 */
public record ChipConfig(
        String name,
        ChipType type,
        Map<String, Double> values,
        List<Optional<LedString>> strings,
        double spread,
        Map<String, String> pins) {

    public double value(Component component) {
        return requireNonNull(values.get(component.key()), component.key());
    }

    /** The supply at the start, which a board gives as a plain voltage. */
    public double supplyVolts() {
        return Values.quantity(requireNonNull(pins.get(type.supply().name())), Unit.VOLT);
    }

    /** The strings of the channels that have one. */
    public List<LedString> fittedStrings() {
        return strings.stream().flatMap(Optional::stream).toList();
    }

    /** Whether the board ties this regulator's output to the supply. */
    public boolean isTiedToSupply(Output regulator) {
        return pins.containsKey(regulator.name());
    }

    /** The chip's inputs as they start, the supply first. */
    public Map<String, Input> inputs(double logicVolts) {
        Map<String, Input> inputs = new LinkedHashMap<>();
        Input supply = input(type.supply(), logicVolts);
        inputs.put(type.supply().name(), supply);
        LongToDoubleFunction supplyVolts = supply::at;
        for (Pin pin : type.pins()) {
            Input input = input(pin, logicVolts);
            input.defineRail(type.supply().name(), supplyVolts);
            inputs.put(pin.name(), input);
        }
        return inputs;
    }

    private Input input(Pin pin, double logicVolts) {
        return new Input(pin, logicVolts, pins.getOrDefault(pin.name(), pin.initial()));
    }

    public Capacitor capacitor() {
        return new Capacitor(value(Component.OUTPUT_CAPACITOR), value(Component.OUTPUT_ESR));
    }

    public Converter converter(Converter.Topology topology, PowerSwitch power) {
        return new Converter(
                topology,
                value(Component.INDUCTOR),
                value(Component.INDUCTOR_RESISTANCE),
                value(Component.DIODE_DROP),
                power);
    }

    /** This chip with each string's forward voltage scaled by {@code 1 + spread * draw}, for draws in -1..1. */
    public ChipConfig spreadBy(DoubleSupplier draws) {
        List<Optional<LedString>> varied = strings.stream()
                .map(slot -> slot.map(
                        leds -> leds.shifted(leds.count() * leds.forwardVolts() * spread * draws.getAsDouble())))
                .toList();
        return new ChipConfig(name, type, values, varied, spread, pins);
    }
}
