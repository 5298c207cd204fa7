package dev.blemu.core.bench;

import dev.blemu.core.value.Unit;
import java.util.List;
import java.util.Optional;

/**
 * A pin or probe, as a bench publishes it.
 *
 * @param name with the chip's name in front on a board with several
 * @param unit nothing if its value is a word
 * @param values the words that it can be, or the forms that it can be set to
 */
public record Signal(
        String name,
        List<String> aliases,
        Optional<String> chip,
        Kind kind,
        Optional<Unit> unit,
        List<String> values,
        String description) {

    /** A server may hold thousands of benches with the same names. */
    public Signal {
        name = name.intern();
    }

    public enum Kind {
        INPUT,
        OUTPUT,
        PROBE
    }
}
