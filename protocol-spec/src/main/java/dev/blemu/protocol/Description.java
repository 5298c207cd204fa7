package dev.blemu.protocol;

import java.util.List;
import java.util.Optional;

/** What never changes on a bench: the result of {@code bench.describe}. */
public record Description(
        @Inline Summary summary,
        String description,
        List<Chip> chips,
        Optional<List<Device>> devices,
        List<Register> registers,
        List<Signal> signals,
        Host host,
        List<FaultKind> faults,
        List<Reading> readings)
        implements Result {

    /** {@code address} is there if the chip is on the bus, and {@code bus} if that is a channel of a switch. */
    public record Chip(
            String name, String part, Optional<Integer> address, Optional<String> bus, List<LedString> strings) {}

    /** A chip's neighbour on the bus. */
    public record Device(String name, String type, int address, Optional<String> bus) {
        public boolean isSwitch() {
            return type.equals("pca9548");
        }
    }

    /** The devices, which the wire leaves out if there are none. */
    public List<Device> neighbours() {
        return devices.orElse(List.of());
    }

    /** {@code string} counts from 1. */
    public record LedString(int string, int leds) {}

    /** {@code name} is {@code chip:NAME} on a board where several chips have registers. */
    public record Register(
            String name,
            String chip,
            int address,
            @Named("register") int number,
            int reset,
            boolean writable,
            List<Field> fields) {}

    /** {@code bit} is the lowest. */
    public record Field(String name, int bit, int width, String description) {
        /** The field's value within a register's. */
        public int of(int value) {
            return (value >> bit) & ((1 << width) - 1);
        }
    }

    /** A signal whose value is a number has {@code accepts}, and one whose value is a word has {@code words}. */
    public record Signal(
            String name,
            List<String> aliases,
            Optional<String> chip,
            Kind kind,
            String unit,
            Optional<List<String>> accepts,
            Optional<List<String>> words,
            String description,
            Optional<String> role,
            Optional<Range> range)
            implements Result {
        public enum Kind {
            INPUT,
            OUTPUT,
            PROBE
        }
    }

    public record Range(double min, double max, String unit) {}

    /** How the board is wired to its host. */
    public record Host(List<GpioLine> gpio, List<PwmChannel> pwm, Optional<List<McuPin>> mcu) {}

    /** {@code direction} is as for a GPIO line. */
    public record McuPin(String pin, String signal, String direction) {}

    /** {@code direction} is as the chip sees it, or {@code open-drain} for a wire of the bus. */
    public record GpioLine(int line, String signal, String name, String direction) {}

    public record PwmChannel(int channel, String signal) {}

    public record FaultKind(String kind, Site on, String description, List<FaultKey> keys) {
        public enum Site {
            BUS,
            CIRCUIT
        }
    }

    /** {@code unit} is missing for a key that takes a name. */
    public record FaultKey(String name, String description, boolean required, Optional<String> unit, String example) {}

    /** {@code values} has the default first. */
    public record Reading(String name, String value, List<String> values, String description) {}
}
