package dev.blemu.core.board;

import dev.blemu.core.chip.Output;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The pins of a board's chips, by the names that its file can call them. */
final class Terminals {
    private final List<ChipReader> chips;
    private final Map<String, Board.Terminal> byName = new LinkedHashMap<>();
    private final Map<String, Board.Terminal> supplies = new HashMap<>();

    Terminals(List<ChipReader> chips) {
        this.chips = chips;
        for (int index = 0; index < chips.size(); index++) {
            ChipReader chip = chips.get(index);
            for (Pin pin : chip.type().pins()) {
                for (String name : pin.names()) {
                    byName.put(chip.name() + ":" + name, new Board.Terminal(index, pin.name()));
                }
            }
            for (Output output : chip.type().outputs()) {
                byName.put(chip.name() + ":" + output.name(), new Board.Terminal(index, output.name()));
            }
            Board.Terminal supply =
                    new Board.Terminal(index, chip.type().supply().name());
            chip.type().supply().names().forEach(name -> byName.put(chip.name() + ":" + name, supply));
            chip.sharedSupply().ifPresent(name -> supplies.putIfAbsent(Names.fold(name), supply));
        }
    }

    /** The pin that {@code chip:PIN} names, or a bare {@code PIN} that only one chip has, or a pin that a shared supply feeds. */
    Board.Terminal named(Node node) {
        return node.read(text -> {
            List<String> bare = byName.keySet().stream()
                    .filter(name -> Names.fold(name).endsWith(":" + Names.fold(text)))
                    .toList();
            Board.Terminal supply = supplies.get(Names.fold(text));
            if (supply != null && bare.stream().map(byName::get).allMatch(this::isSupply)) {
                return supply;
            }
            if (bare.size() > 1) {
                throw new InputException(
                        Names.quote(text) + " is on several chips; write one of " + String.join(", ", bare));
            }
            return Names.pick("pin", bare.isEmpty() ? text : bare.get(0), byName.entrySet(), Map.Entry::getKey)
                    .getValue();
        });
    }

    boolean isSupply(Board.Terminal terminal) {
        return chips.get(terminal.chip()).type().supply().isCalled(terminal.pin());
    }

    Optional<Output> output(Board.Terminal terminal) {
        return chips.get(terminal.chip()).type().output(terminal.pin());
    }

    /** Nothing for an output or a supply. */
    Optional<Pin> input(Board.Terminal terminal) {
        return chips.get(terminal.chip()).type().pins().stream()
                .filter(pin -> pin.isCalled(terminal.pin()))
                .findFirst();
    }
}
