package dev.blemu.core.board;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.signal.Pin;
import java.util.List;
import java.util.Optional;

/**
 * A circuit that has been checked.
 *
 * @param logicVolts what {@code high} means
 * @param warnings what is legal but unwise about it, each with its place
 */
public record Board(
        String name,
        String description,
        double ambientCelsius,
        double logicVolts,
        double busHertz,
        List<ChipConfig> chips,
        List<Net> nets,
        List<String> warnings) {

    /** The version of the file format that this release writes and the newest that it reads. */
    public static final int FORMAT = 1;

    public static final Pin AMBIENT =
            Pin.of("ambient", Pin.Kind.TEMPERATURE, "25C", "Temperature of the board around the chips");
    public static final Pin BUS_SPEED =
            Pin.of("bus-speed", Pin.Kind.CLOCK_RATE, "100kHz", "The I2C clock, which sets the wire time of transfers");

    /** A pin of the chip at this index. */
    public record Terminal(int chip, String pin) {}

    /**
     * Input pins that are joined.
     *
     * @param name a shared supply's name
     * @param source the output pin that drives them; without one, they are set together
     */
    public record Net(Optional<String> name, Optional<Terminal> source, List<Terminal> inputs) {}
}
