package dev.blemu.core.board;

import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks what joins a board's chips: shared supplies, and wires between pins. */
final class NetReader {
    private final List<ChipReader> chips;
    private final Terminals terminals;
    private final Set<Board.Terminal> wired = new HashSet<>();

    NetReader(List<ChipReader> chips, Terminals terminals) {
        this.chips = chips;
        this.terminals = terminals;
    }

    List<Board.Net> read(Map<String, Node> supplies, Optional<Node> wires, List<String> warnings) {
        List<Board.Net> nets = new ArrayList<>();
        supplies.forEach((name, node) -> {
            if (Stream.of(Board.AMBIENT, Board.BUS_SPEED).anyMatch(pin -> pin.isCalled(name))) {
                throw node.error(Names.quote(name) + " is the name of another signal; choose a different one");
            }
            node.read(text -> Values.quantity(text, Unit.VOLT));
            List<Board.Terminal> fed = IntStream.range(0, chips.size())
                    .filter(index -> chips.get(index).sharedSupply().equals(Optional.of(name)))
                    .mapToObj(index -> new Board.Terminal(
                            index, chips.get(index).type().supply().name()))
                    .toList();
            if (fed.isEmpty()) {
                warnings.add(node.locate("no chip uses this supply"));
            } else {
                nets.add(new Board.Net(Optional.of(name), Optional.empty(), fed));
            }
        });
        wires.ifPresent(list -> list.items().forEach(wire -> nets.add(wire(wire))));
        return List.copyOf(nets);
    }

    private Board.Net wire(Node wire) {
        if (wire.items().size() < 2) {
            throw wire.error("a wire joins two or more pins, like [a:FAULT, b:CTRL]");
        }
        List<Board.Terminal> sources = new ArrayList<>();
        List<Board.Terminal> inputs = new ArrayList<>();
        Set<String> starts = new HashSet<>();
        for (Node end : wire.items()) {
            Board.Terminal terminal = terminals.named(end);
            if (!wired.add(terminal)) {
                throw end.error(
                        Names.quote(end.text()) + " is already on a wire; list all the pins that are joined in one");
            }
            terminals
                    .input(terminal)
                    .ifPresentOrElse(
                            pin -> {
                                inputs.add(terminal);
                                chips.get(terminal.chip())
                                        .givenDrive(pin)
                                        .map(Names::fold)
                                        .ifPresent(starts::add);
                            },
                            () -> sources.add(terminal));
        }
        if (sources.size() > 1) {
            throw wire.error("joins two outputs; a wire can have one");
        }
        if (sources.isEmpty()) {
            if (starts.size() > 1) {
                throw wire.error("joins pins that start differently; give only one of them a value under 'pins'");
            }
            Node start = new Node(
                    wire.place(), wire.path(), starts.stream().findAny().orElse("low"));
            inputs.forEach(input ->
                    chips.get(input.chip()).drive(terminals.input(input).orElseThrow(), start));
        }
        return new Board.Net(Optional.empty(), sources.stream().findFirst(), List.copyOf(inputs));
    }
}
