package dev.blemu.server.compare;

import dev.blemu.core.board.Board;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.server.traffic.CapturedMessage;
import dev.blemu.server.traffic.CapturedTransfer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Follows a capture's writes to the board's switches, and so tells which chip a message has reached. */
final class Routing {
    private final Board board;

    /** The channels of each switch that the capture has set. */
    private final Map<String, Integer> switches = new HashMap<>();

    Routing(Board board) {
        this.board = board;
    }

    static Set<Integer> chipAddresses(Board board) {
        return board.chips().stream()
                .flatMap(chip -> chip.type().address().stream().boxed())
                .collect(Collectors.toSet());
    }

    /** The channels between the host and a chip, from the chip on. */
    static List<Board.Channel> path(Board board, String chip) {
        return path(board, Optional.ofNullable(board.chipChannels().get(chip)));
    }

    boolean isChip(int address) {
        return board.chips().stream().anyMatch(chip -> chip.type().address().orElse(-1) == address);
    }

    boolean isSwitch(int address) {
        return switchesAt(address).findAny().isPresent();
    }

    /** False while a chip at the address is behind a switch that the capture has not set. */
    boolean isKnown(int address) {
        return chipsAt(address).allMatch(chip -> {
            List<Board.Channel> path = path(board, chip);
            return path.stream().allMatch(channel -> switches.containsKey(channel.device()))
                    || path.stream().anyMatch(channel -> switches.containsKey(channel.device()) && !isOpen(channel));
        });
    }

    /** The chips that hear the address. */
    List<String> reached(int address) {
        return chipsAt(address)
                .filter(chip -> path(board, chip).stream().allMatch(this::isOpen))
                .toList();
    }

    void follow(CapturedTransfer transfer) {
        for (CapturedMessage message : transfer.messages()) {
            if (!message.isRead() && !message.data().isEmpty() && !transfer.hasFailed()) {
                switchesAt(message.address())
                        .filter(device -> path(board, device.channel()).stream().allMatch(this::isOpen))
                        .toList()
                        .forEach(device -> switches.put(
                                device.name(),
                                message.data().get(message.data().size() - 1).value()));
            }
        }
    }

    private static List<Board.Channel> path(Board board, Optional<Board.Channel> last) {
        return last.map(channel -> Stream.concat(
                                Stream.of(channel),
                                board.devices().stream()
                                        .filter(device -> device.name().equals(channel.device()))
                                        .flatMap(device -> path(board, device.channel()).stream()))
                        .toList())
                .orElse(List.of());
    }

    private boolean isOpen(Board.Channel channel) {
        return (switches.getOrDefault(channel.device(), 0) >> channel.number() & 1) != 0;
    }

    private Stream<String> chipsAt(int address) {
        return board.chips().stream()
                .filter(chip -> chip.type().address().orElse(-1) == address)
                .map(ChipConfig::name);
    }

    private Stream<Board.Device> switchesAt(int address) {
        return board.devices().stream()
                .filter(device -> device.type() == Board.Device.Type.PCA9548 && device.address() == address);
    }
}
