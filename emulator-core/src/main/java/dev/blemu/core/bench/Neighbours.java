package dev.blemu.core.bench;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.board.Board;
import dev.blemu.core.bus.BusSwitch;
import dev.blemu.core.bus.I2cTarget;
import dev.blemu.core.bus.RegisterDevice;
import dev.blemu.core.bus.SwitchedTarget;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.value.Codes;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.stream.Stream;

/** The devices that share a bench's bus with its chips, and the switches that anything on it may be behind. */
final class Neighbours implements Stateful {
    /** A switch's one signal. */
    private static final String CONTROL = "control";

    private final Board board;
    private final Map<String, BusSwitch> switches = new LinkedHashMap<>();
    private final Map<String, RegisterDevice> plain = new LinkedHashMap<>();

    Neighbours(Board board) {
        this.board = board;
        for (Board.Device device : board.devices()) {
            switch (device.type()) {
                case PCA9548 -> switches.put(device.name(), new BusSwitch(device.address()));
                case REGISTERS -> plain.put(device.name(), new RegisterDevice(device.address(), device.values()));
            }
        }
    }

    /** The devices, as the bus sees them. */
    Stream<I2cTarget> targets() {
        return board.devices().stream()
                .map(device -> behind(
                        device.channel(),
                        switches.containsKey(device.name())
                                ? switchNamed(device.name())
                                : requireNonNull(plain.get(device.name()))));
    }

    /** A chip's target, as the bus sees it. */
    I2cTarget onBus(String chip, I2cTarget target) {
        return behind(channelOf(chip), target);
    }

    boolean isConnected(String chip) {
        return isOpen(channelOf(chip));
    }

    /** Each switch's control byte, and the registers that the board names, or else the first. {@code changed} hears of each one that is set. */
    Stream<PlainSignal> signals(BiConsumer<String, Integer> changed) {
        return board.devices().stream()
                .flatMap(device -> switches.containsKey(device.name())
                        ? Stream.of(signal(
                                device.name(),
                                CONTROL,
                                "A bit for each channel that is connected",
                                switchNamed(device.name())::connected,
                                switchNamed(device.name())::connect,
                                changed))
                        : Stream.concat(
                                        device.values().keySet().stream(),
                                        Stream.of(0)
                                                .filter(first -> device.values().isEmpty()))
                                .map(register -> register(device.name(), register, changed)));
    }

    /** Any register, as {@code DEVICE:NUMBER} in any notation. */
    Optional<PlainSignal> signal(String name, BiConsumer<String, Integer> changed) {
        String[] parts = name.split(":", 2);
        return plain.keySet().stream()
                .filter(device ->
                        parts.length == 2 && device.equalsIgnoreCase(parts[0]) && Codes.looksLikeOne(parts[1]))
                .findFirst()
                .map(device -> register(device, Codes.of(parts[1], 0, RegisterDevice.REGISTERS - 1), changed));
    }

    private PlainSignal register(String name, int register, BiConsumer<String, Integer> changed) {
        RegisterDevice device = requireNonNull(plain.get(name));
        return signal(
                name,
                Format.hex(register),
                "A register of " + name,
                () -> device.get(register),
                value -> device.set(register, value),
                changed);
    }

    private static PlainSignal signal(
            String device,
            String name,
            String description,
            IntSupplier getter,
            IntConsumer setter,
            BiConsumer<String, Integer> changed) {
        String label = device + ":" + name;
        return new PlainSignal(
                new Signal(
                        label,
                        List.of(),
                        Optional.of(device),
                        Signal.Kind.INPUT,
                        Optional.of(Unit.COUNT),
                        List.of("a byte"),
                        description),
                "register",
                getter::getAsInt,
                text -> {
                    int value = Codes.of(text, 0, 0xFF);
                    return () -> {
                        setter.accept(value);
                        changed.accept(label, value);
                    };
                },
                () -> Format.hex(getter.getAsInt()));
    }

    private Optional<Board.Channel> channelOf(String chip) {
        return Optional.ofNullable(board.chipChannels().get(chip));
    }

    private I2cTarget behind(Optional<Board.Channel> channel, I2cTarget target) {
        return channel.isEmpty() ? target : new SwitchedTarget(target, () -> isOpen(channel));
    }

    private boolean isOpen(Optional<Board.Channel> channel) {
        return channel.isEmpty()
                || ((switchNamed(channel.get().device()).connected()
                                                >> channel.get().number()
                                        & 1)
                                != 0
                        && board.devices().stream()
                                .filter(device ->
                                        device.name().equals(channel.get().device()))
                                .allMatch(device -> isOpen(device.channel())));
    }

    private BusSwitch switchNamed(String name) {
        return requireNonNull(switches.get(name));
    }

    @Override
    public void state(Tape tape) {
        switches.values().forEach(each -> each.state(tape));
        plain.values().forEach(each -> each.state(tape));
    }
}
