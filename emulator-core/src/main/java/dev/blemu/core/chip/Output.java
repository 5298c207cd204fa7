package dev.blemu.core.chip;

import java.util.function.ToDoubleFunction;

/**
 * An output pin, as a board sees it.
 *
 * @param volts the level furthest from ground that it drives, which the pins wired to it must withstand
 */
public record Output(String name, Kind kind, ToDoubleFunction<ChipConfig> volts) {
    public enum Kind {
        DRIVEN,
        /** It only pulls low, so several can share a wire. */
        OPEN_COLLECTOR,
        /** A regulator's output, which a board may tie to the chip's supply to bypass the regulator. */
        REGULATOR
    }

    public static Output driven(String name, double volts) {
        return new Output(name, Kind.DRIVEN, config -> volts);
    }
}
