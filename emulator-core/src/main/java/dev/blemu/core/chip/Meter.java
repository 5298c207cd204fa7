package dev.blemu.core.chip;

import dev.blemu.core.physics.Measurement;
import java.util.function.LongToDoubleFunction;

/** How a chip's probes are read. Under PWM that is too fast to see, some show a mean and others the instant. */
public interface Meter {
    /** A probe that shows {@code value} at the instant. */
    LongToDoubleFunction instant(LongToDoubleFunction value);

    /** A probe that shows {@code value} averaged over the dimming period. */
    LongToDoubleFunction mean(LongToDoubleFunction value);

    Measurement measure(long now);

    double dieCelsius(long now);
}
