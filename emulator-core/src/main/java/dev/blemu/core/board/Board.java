package dev.blemu.core.board;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.signal.Pin;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A circuit that has been checked.
 *
 * @param maxAmbientCelsius the highest ambient that the design check allows for
 * @param logicVolts what {@code high} means
 * @param chipChannels the switch's channel of each chip that is behind one, by the chip's name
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
        Map<String, Channel> chipChannels,
        List<Device> devices,
        List<Net> nets,
        Host host,
        List<String> warnings) {

    /** The version of the file format that this release writes and the newest that it reads. */
    public static final int FORMAT = 1;

    public static final Pin AMBIENT =
            Pin.of("ambient", Pin.Kind.TEMPERATURE, "25C", "Temperature of the board around the chips");
    public static final Pin BUS_SPEED =
            Pin.of("bus-speed", Pin.Kind.CLOCK_RATE, "100kHz", "The I2C clock, which sets the wire time of transfers");

    /** The pin on each of the host's GPIO lines and PWM channels, and on each pin of a microcontroller that is wired. */
    public record Host(List<Terminal> gpio, List<Terminal> pwm, Map<String, Terminal> mcu) {}

    /** One channel of the switch with this name. */
    public record Channel(String device, int number) {
        @Override
        public String toString() {
            return device + ":" + number;
        }
    }

    /** A chip's neighbour on the bus. {@code values} are the registers that the board names, with what they start at. */
    public record Device(String name, Type type, int address, Map<Integer, Integer> values, Optional<Channel> channel) {
        public enum Type {
            REGISTERS,
            PCA9548
        }
    }

    /** A pin of the chip at this index, or a wire of the bus. */
    public record Terminal(int chip, String pin) {
        static Terminal ofBus(String wire) {
            return new Terminal(-1, wire);
        }

        public boolean isBusWire() {
            return chip < 0;
        }
    }

    /** Whether anything is on the bus. */
    public boolean hasBus() {
        return !devices.isEmpty()
                || chips.stream().anyMatch(chip -> chip.type().address().isPresent());
    }

    public String signalName(Terminal terminal) {
        return terminal.isBusWire() ? terminal.pin : signalName(chips.get(terminal.chip), terminal.pin);
    }

    /** What a bench calls a pin or probe of a chip: on a board with several chips, the chip's name comes first. */
    public String signalName(ChipConfig chip, String name) {
        return chips.size() > 1 ? chip.name() + ":" + name : name;
    }

    /** Whether the board sets this pin's level, so that a host can only read it. */
    public boolean isDriven(Terminal pin) {
        return (!pin.isBusWire() && chips.get(pin.chip).type().output(pin.pin).isPresent())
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
