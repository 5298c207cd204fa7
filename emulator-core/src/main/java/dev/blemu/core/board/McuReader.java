package dev.blemu.core.board;

import dev.blemu.core.chip.Output;
import dev.blemu.core.value.Names;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** Checks a board's {@code host.mcu}: what each pin of a microcontroller is wired to. The pins have an Arduino Uno's names. */
final class McuReader {
    /** D0 and D1 are the serial port, and A4 and A5 the bus. */
    static final List<String> PINS =
            List.of("D2", "D3", "D4", "D5", "D6", "D7", "D8", "D9", "D10", "D11", "D12", "D13", "A0", "A1", "A2", "A3");

    // Where a board does not say, each kind of signal takes the first free pin of its list.
    private static final List<String> FOR_PWM = List.of("D9", "D10", "D11", "D5", "D6");
    private static final List<String> FOR_INPUTS = List.of("D8", "D7", "D4", "D12");
    private static final List<String> FOR_LOGIC_OUTPUTS = List.of("D2", "D3");
    private static final List<String> FOR_ANALOG_OUTPUTS = List.of("A0", "A1", "A2", "A3");

    private final List<ChipReader> chips;
    private final Terminals terminals;
    private final Function<Node, Board.Terminal> reader;
    private final Map<String, Board.Terminal> wired = new LinkedHashMap<>();

    McuReader(List<ChipReader> chips, Terminals terminals, Function<Node, Board.Terminal> reader) {
        this.chips = chips;
        this.terminals = terminals;
        this.reader = reader;
    }

    Map<String, Board.Terminal> given(Node pins) {
        pins.only(PINS).entries().forEach((name, node) -> {
            Board.Terminal terminal = reader.apply(node);
            if (wired.containsValue(terminal)
                    && (terminal.isBusWire() || terminals.output(terminal).isEmpty())) {
                throw node.error(Names.quote(node.text()) + " is wired to two pins");
            }
            wired.put(name.toUpperCase(Locale.ROOT), terminal);
        });
        return Collections.unmodifiableMap(wired);
    }

    /** It follows the host's GPIO lines and PWM channels, and adds the chips' other outputs. */
    Map<String, Board.Terminal> usual(List<Board.Terminal> gpio, List<Board.Terminal> pwm) {
        pwm.forEach(terminal -> wire(terminal, FOR_PWM));
        gpio.stream()
                .filter(terminal -> !terminal.isBusWire())
                .forEach(terminal ->
                        wire(terminal, terminals.output(terminal).isPresent() ? FOR_LOGIC_OUTPUTS : FOR_INPUTS));
        for (int chip = 0; chip < chips.size(); chip++) {
            for (Output output : chips.get(chip).type().outputs()) {
                wire(new Board.Terminal(chip, output.name()), FOR_ANALOG_OUTPUTS);
            }
        }
        return Collections.unmodifiableMap(wired);
    }

    private void wire(Board.Terminal terminal, List<String> pins) {
        if (!wired.containsValue(terminal)) {
            pins.stream().filter(pin -> !wired.containsKey(pin)).findFirst().ifPresent(pin -> wired.put(pin, terminal));
        }
    }
}
