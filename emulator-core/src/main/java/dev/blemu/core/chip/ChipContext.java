package dev.blemu.core.chip;

import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.spec.Reading;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.warning.Mistake;

/** The bench, as one chip sees it. */
public interface ChipContext {
    Tolerances tolerances();

    /** Whether the bench takes the reading's other value. */
    boolean isFlipped(Reading reading);

    /** The input for one of the chip's pins, its supply included. */
    Input input(Pin pin);

    Input ambient();

    /** Updates the chip at once, after a change that came from outside an update, such as a register write. */
    void changed();

    void warn(Mistake.Made mistake);
}
