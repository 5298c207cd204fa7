package dev.blemu.core.board;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.signal.Pin;
import java.util.List;
import java.util.Optional;

/**
 * A circuit that has been checked.
 *
 * @param maxAmbientCelsius the highest ambient that the design check allows for
 * @param logicVolts what {@code high} means
 * @param warnings what is legal but unwise about it, each with its place
 */
public record Board(
        String name,
        String description,
        double ambientCelsius,
        double maxAmbientCelsius,
        double logicVolts,
        double busHertz,
        List<ChipConfig> chips,
        List<Net> nets,
        Host host,
        List<String> warnings) {

    /** The version of the file format that this release writes and the newest that it reads. */
    public static final int FORMAT = 1;

    public static final Pin AMBIENT =
            Pin.of("ambient", Pin.Kind.TEMPERATURE, "25C", "Temperature of the board around the chips");
    public static final Pin BUS_SPEED =
            Pin.of("bus-speed", Pin.Kind.CLOCK_RATE, "100kHz", "The I2C clock, which sets the wire time of transfers");

    /** The pin on each of the host's GPIO lines and PWM channels. */
    public record Host(List<Terminal> gpio, List<Terminal> pwm) {}

    /** A pin of the chip at this index. */
    public record Terminal(int chip, String pin) {}

    /** What a bench calls a pin or probe of a chip: on a board with several chips, the chip's name comes first. */
    public String signalName(ChipConfig chip, String name) {
        return chips.size() > 1 ? chip.name() + ":" + name : name;
    }

    /** Whether the board sets this pin's level, so that a host can only read it. */
    public boolean isDriven(Terminal pin) {
        return chips.get(pin.chip).type().output(pin.pin).isPresent()
                || nets.stream().anyMatch(net -> !net.sources.isEmpty() && net.inputs.contains(pin));
    }

    /**
     * Input pins that are joined.
     *
     * @param name a shared supply's name
     * @param sources what drives them: a supply pin, an output, or several open-collector outputs. Without any, they are
     *     set together
     * @param tied those of the inputs that are tied to their own chip's supply, and so follow it with no delay
     */
    public record Net(Optional<String> name, List<Terminal> sources, List<Terminal> inputs, List<Terminal> tied) {}
}
