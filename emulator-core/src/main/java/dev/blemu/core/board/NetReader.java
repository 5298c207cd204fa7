package dev.blemu.core.board;

import dev.blemu.core.chip.Output;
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
                nets.add(new Board.Net(Optional.of(name), List.of(), fed, List.of()));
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
            if (!terminals.isSupply(terminal) && !wired.add(terminal)) {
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
        Optional<Board.Terminal> supply =
                sources.stream().filter(terminals::isSupply).findFirst();
        if (supply.isPresent()) {
            return supplyWire(wire, supply.get(), sources, inputs);
        }
        if (sources.size() > 1 && !sources.stream().allMatch(source -> is(source, Output.Kind.OPEN_COLLECTOR))) {
            throw wire.error("joins two outputs; only open-collector ones, like the LT3596's FAULT, can share a wire");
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
        return new Board.Net(Optional.empty(), List.copyOf(sources), List.copyOf(inputs), List.of());
    }

    private Board.Net supplyWire(
            Node wire, Board.Terminal supply, List<Board.Terminal> sources, List<Board.Terminal> inputs) {
        for (Board.Terminal source : sources) {
            if (is(source, Output.Kind.REGULATOR) && isFedBy(source, supply)) {
                chips.get(source.chip()).tieToSupply(source.pin());
            } else if (!terminals.isSupply(source)) {
                throw wire.error("joins the output " + source.pin()
                        + " to a supply; only a MAX17061's VCC can be tied to its own");
            } else if (!isFedBy(source, supply)) {
                throw wire.error("joins two supplies; name one under 'supplies', and give it as each chip's 'supply'");
            }
        }
        List<Board.Terminal> tied =
                inputs.stream().filter(input -> isFedBy(input, supply)).toList();
        tied.forEach(input -> chips.get(input.chip()).tieToSupply(input.pin()));
        return new Board.Net(Optional.empty(), List.of(supply), List.copyOf(inputs), tied);
    }

    private boolean isFedBy(Board.Terminal pin, Board.Terminal supply) {
        Optional<String> shared = chips.get(supply.chip()).sharedSupply();
        return pin.chip() == supply.chip()
                || (shared.isPresent() && shared.equals(chips.get(pin.chip()).sharedSupply()));
    }

    private boolean is(Board.Terminal terminal, Output.Kind kind) {
        return terminals
                .output(terminal)
                .filter(output -> output.kind() == kind)
                .isPresent();
    }
}
