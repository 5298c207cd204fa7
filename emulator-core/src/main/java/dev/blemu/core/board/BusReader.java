package dev.blemu.core.board;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.bus.BusSwitch;
import dev.blemu.core.value.Codes;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Checks what is on a board's bus: its {@code devices}, which channel of a switch each is on, and that no addresses collide. */
final class BusReader {
    private static final int MAX_DEVICES = 32;

    // The I2C specification reserves the addresses outside these.
    private static final int FIRST_ADDRESS = 0x08;
    private static final int LAST_ADDRESS = 0x77;

    /** A PCA9548's three address pins count up from this. */
    private static final int FIRST_SWITCH_ADDRESS = 0x70;

    /** {@code path} has the channels that lead to it, from the host on. */
    private record Seat(String name, int address, List<Board.Channel> path) {}

    private final Map<String, Node> nodes;
    private final List<Seat> seats = new ArrayList<>();
    private final List<Board.Device> devices = new ArrayList<>();
    private final Map<String, Board.Channel> chipChannels = new HashMap<>();

    BusReader(List<ChipReader> chips, Map<String, Node> nodes) {
        this.nodes = nodes;
        for (ChipReader chip : chips) {
            chip.type()
                    .address()
                    .ifPresent(address -> seat(chip.name(), chip.node(), address)
                            .ifPresent(channel -> chipChannels.put(chip.name(), channel)));
        }
        nodes.forEach((name, node) -> {
            if (chips.stream().anyMatch(chip -> chip.name().equalsIgnoreCase(name))) {
                throw node.error("a chip has this name too; give the device another");
            }
            if (devices.size() == MAX_DEVICES) {
                throw node.error("a board holds up to " + MAX_DEVICES + " devices");
            }
            devices.add(device(name, node));
        });
    }

    List<Board.Device> devices() {
        return List.copyOf(devices);
    }

    Map<String, Board.Channel> chipChannels() {
        return Map.copyOf(chipChannels);
    }

    boolean isUsed() {
        return !seats.isEmpty();
    }

    private Board.Device device(String name, Node node) {
        Board.Device.Type type = type(node);
        boolean isSwitch = type == Board.Device.Type.PCA9548;
        node.only(isSwitch ? List.of("type", "address", "bus") : List.of("type", "address", "bus", "values"));
        int address = node.require("address", "its 7-bit address, like " + (isSwitch ? "0x70" : "0x23"))
                .read(text -> Codes.of(text, isSwitch ? FIRST_SWITCH_ADDRESS : FIRST_ADDRESS, LAST_ADDRESS));
        Map<Integer, Integer> values = new TreeMap<>();
        node.get("values").map(Node::entries).orElse(Map.of()).forEach((key, value) -> {
            int register = new Node(value.place(), value.path(), key).read(text -> Codes.of(text, 0, 0xFF));
            if (values.put(register, value.read(text -> Codes.of(text, 0, 0xFF))) != null) {
                throw value.error("register " + Format.hex(register) + " is given twice");
            }
        });
        return new Board.Device(name, type, address, Collections.unmodifiableMap(values), seat(name, node, address));
    }

    private static Board.Device.Type type(Node device) {
        return device.require("type", "registers or pca9548")
                .read(text -> Names.pick("type of device", text, Board.Device.Type.class));
    }

    /** Two may share an address only if a switch can part them. */
    private Optional<Board.Channel> seat(String name, Node node, int address) {
        Seat seat = new Seat(name, address, path(node, 0));
        for (Seat other : seats) {
            int shared = Math.min(seat.path.size(), other.path.size());
            if (other.address == address && seat.path.subList(0, shared).equals(other.path.subList(0, shared))) {
                throw node.error("has the bus address " + Format.hex(address) + ", as " + other.name
                        + " does; put them on different channels of a pca9548, or give each a bench of its own");
            }
        }
        seats.add(seat);
        return seat.path.stream().reduce((nearer, further) -> further);
    }

    private List<Board.Channel> path(Node member, int depth) {
        Optional<Node> bus = member.get("bus");
        if (bus.isEmpty()) {
            return List.of();
        }
        if (depth > nodes.size()) {
            throw bus.get().error("these switches are behind each other in a circle");
        }
        List<String> switches = nodes.keySet().stream()
                .filter(name -> type(requireNonNull(nodes.get(name))) == Board.Device.Type.PCA9548)
                .toList();
        Board.Channel channel = bus.get().read(text -> channel(text, switches));
        return Stream.concat(path(requireNonNull(nodes.get(channel.device())), depth + 1).stream(), Stream.of(channel))
                .toList();
    }

    private static Board.Channel channel(String text, List<String> switches) {
        String[] parts = text.split("\\s*:\\s*", -1);
        if (parts.length != 2 || switches.isEmpty()) {
            throw new InputException(
                    switches.isEmpty()
                            ? "the board has no pca9548 among its devices"
                            : Names.quote(text) + " is not SWITCH:CHANNEL, like " + switches.get(0) + ":0");
        }
        return new Board.Channel(Names.pick("switch", parts[0], switches, name -> name), (int)
                Values.whole(parts[1], 0, BusSwitch.CHANNELS - 1));
    }
}
