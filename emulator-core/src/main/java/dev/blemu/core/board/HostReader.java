package dev.blemu.core.board;

import dev.blemu.core.chip.ChipType;
import dev.blemu.core.value.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks a board's {@code host}: which pin each of the host's GPIO lines and PWM channels is wired to. */
final class HostReader {
    static final List<String> KEYS = List.of("gpio", "pwm", "mcu");
    private static final int MAX_LINES = 64;

    private final List<ChipReader> chips;
    private final Terminals terminals;
    private final boolean hasBus;
    private final Set<Board.Terminal> driven;
    private final Set<Board.Terminal> supplied;

    HostReader(List<ChipReader> chips, Terminals terminals, List<Board.Net> nets, boolean hasBus) {
        this.chips = chips;
        this.hasBus = hasBus;
        this.terminals = terminals;
        this.driven = inputs(nets, source -> !terminals.isSupply(source));
        this.supplied = inputs(nets, terminals::isSupply);
    }

    private static Set<Board.Terminal> inputs(List<Board.Net> nets, Predicate<Board.Terminal> source) {
        return nets.stream()
                .filter(net -> net.sources().stream().anyMatch(source))
                .flatMap(net -> net.inputs().stream())
                .collect(Collectors.toSet());
    }

    Board.Host read(Optional<Node> host) {
        host.ifPresent(node -> node.only(KEYS));
        List<Board.Terminal> gpio = host.flatMap(node -> node.get("gpio"))
                .map(list -> given(list, false))
                .orElseGet(() -> usual(ChipType.HostPins::gpio));
        List<Board.Terminal> pwm = host.flatMap(node -> node.get("pwm"))
                .map(list -> given(list, true))
                .orElseGet(() -> usual(ChipType.HostPins::pwm));
        McuReader mcu = new McuReader(chips, terminals, this::pin);
        return new Board.Host(
                gpio, pwm, host.flatMap(node -> node.get("mcu")).map(mcu::given).orElseGet(() -> mcu.usual(gpio, pwm)));
    }

    private List<Board.Terminal> given(Node list, boolean pwm) {
        List<Board.Terminal> lines = new ArrayList<>();
        for (Node item : list.items()) {
            Board.Terminal terminal = pin(item);
            if (lines.contains(terminal) || lines.size() == MAX_LINES) {
                throw item.error(
                        lines.contains(terminal)
                                ? Names.quote(item.text()) + " is listed twice"
                                : "more than " + MAX_LINES + " pins");
            }
            if (pwm
                    && (terminal.isBusWire()
                            || terminals
                                    .input(terminal)
                                    .filter(pin -> pin.kind().maxPwmHertz() > 0)
                                    .isEmpty())) {
                throw item.error(Names.quote(item.text()) + " is not an input that takes PWM");
            }
            lines.add(terminal);
        }
        return List.copyOf(lines);
    }

    /** A pin that the host can be wired to. */
    private Board.Terminal pin(Node item) {
        Optional<String> wire =
                Stream.of("SCL", "SDA").filter(item.text()::equalsIgnoreCase).findFirst();
        if (wire.isPresent() && !hasBus) {
            throw item.error("nothing on this board is on the bus, so it has no " + wire.get());
        }
        if (wire.isPresent()) {
            return Board.Terminal.ofBus(wire.get());
        }
        Board.Terminal terminal = terminals.named(item);
        if (terminals.isSupply(terminal)) {
            throw item.error(Names.quote(item.text()) + " is a supply, which a host's line cannot drive");
        }
        // A pin that is wired to a supply keeps its line, which a board often inherits, and the host can read it.
        if (driven.contains(terminal)) {
            throw item.error(Names.quote(item.text())
                    + " is wired to an output, so the host cannot drive it; leave it out of this list");
        }
        return terminal;
    }

    /** Each chip's usual pins, in the order of the chips. */
    private List<Board.Terminal> usual(Function<ChipType.HostPins, List<String>> pins) {
        return IntStream.range(0, chips.size())
                .boxed()
                .flatMap(chip ->
                        pins.apply(chips.get(chip).type().host()).stream().map(pin -> new Board.Terminal(chip, pin)))
                .filter(terminal -> !driven.contains(terminal) && !supplied.contains(terminal))
                .limit(MAX_LINES)
                .toList();
    }
}
