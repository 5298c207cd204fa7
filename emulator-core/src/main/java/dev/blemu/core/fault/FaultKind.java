package dev.blemu.core.fault;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The faults that can be injected. */
public enum FaultKind {
    LED_OPEN(false, "A string is broken", FaultKey.STRING),
    LED_SHORT(false, "LEDs of a string are bridged", FaultKey.STRING, FaultKey.LEDS),
    STRING_TO_GROUND(false, "A string's cathode end is shorted to ground", FaultKey.STRING),
    VF_SHIFT(false, "A string's forward voltage changes", FaultKey.STRING, FaultKey.BY),
    DIODE_OPEN(false, "The converter's diode is open"),
    OUTPUT_SHORT(false, "The output is shorted to ground"),
    INDUCTOR_SHORT(false, "The inductor's windings are shorted"),
    ADDRESS_NACK(true, "The address is not acknowledged"),
    DATA_NACK(true, "A written byte is not acknowledged", FaultKey.BYTE),
    ARBITRATION_LOST(true, "Another master wins the bus"),
    CLOCK_STRETCH(true, "The target holds SCL low; past 25 ms the transfer times out", FaultKey.BY),
    SDA_STUCK(true, "SDA is held low, so the bus is busy"),
    SCL_STUCK(true, "SCL is held low, so transfers time out"),
    READ_CORRUPT(true, "Bits flip in the bytes read", FaultKey.MASK),
    WRITE_CORRUPT(true, "Bits flip in the data written", FaultKey.MASK),
    WRITE_LOST(true, "Written data is acknowledged but never arrives");

    private final boolean onBus;
    private final String description;

    @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
    private final List<FaultKey> keys;

    FaultKind(boolean onBus, String description, FaultKey... own) {
        this.onBus = onBus;
        this.description = description;
        Set<FaultKey> common = onBus
                ? EnumSet.range(FaultKey.ADDRESS, FaultKey.FOR)
                : EnumSet.of(FaultKey.CHIP, FaultKey.AFTER, FaultKey.FOR);
        this.keys = Stream.concat(Stream.of(own), common.stream()).toList();
    }

    public boolean isOnBus() {
        return onBus;
    }

    public String description() {
        return description;
    }

    /** The keys that it takes, its own first. */
    public List<FaultKey> keys() {
        return keys;
    }
}
