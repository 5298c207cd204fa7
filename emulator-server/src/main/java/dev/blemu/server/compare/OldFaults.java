package dev.blemu.server.compare;

import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** What may have happened before a capture, to leave a fault register as its first read shows it. */
final class OldFaults {
    private static final int STRING_BITS = 0x30;
    private static final int ONE_STRING = 0x10;
    private static final int STOP_BITS = 0x07;
    private static final int START_UP_FAULT = 0x01;
    private static final int THERMAL = 0x03;
    private static final int OVERCURRENT = 0x05;

    private OldFaults() {}

    static List<Mishap> of(String chip, int value, long origin) {
        long powerOn = Scenario.powerOn(origin);
        long running = powerOn + Scenario.LEAD_NANOS / 4;
        Stream<Mishap> strings = (value & STRING_BITS) == 0
                ? Stream.of()
                : Stream.of(new Mishap(
                        (value & STRING_BITS) == ONE_STRING ? Mishap.Kind.ONE_STRING : Mishap.Kind.TWO_STRINGS,
                        chip,
                        powerOn));
        List<Mishap> stop =
                switch (value & STOP_BITS) {
                    case START_UP_FAULT -> List.of(new Mishap(Mishap.Kind.OUTPUT, chip, powerOn));
                    case OVERCURRENT -> List.of(new Mishap(Mishap.Kind.INDUCTOR, chip, running));
                    // A chip that runs has cooled again.
                    case THERMAL ->
                        List.of(new Mishap(
                                Mishap.Kind.HEAT,
                                chip,
                                running,
                                (value & HostView.BL_STAT) == 0
                                        ? OptionalLong.empty()
                                        : OptionalLong.of(powerOn + Scenario.LEAD_NANOS / 2)));
                    default -> List.of();
                };
        return Stream.concat(strings, stop.stream()).toList();
    }
}
