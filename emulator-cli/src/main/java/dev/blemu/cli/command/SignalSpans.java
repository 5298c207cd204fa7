package dev.blemu.cli.command;

import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.protocol.Description;

/** The values that signals have in practice. A comparison that accepts them all is a slip, such as a missing unit. */
final class SignalSpans {
    /** Tolerances take the light past its nominal full scale, but only a string shorted to ground takes it further than this. */
    private static final double MOST_LIGHT = 1.25;

    /** Likewise, of a string. No chip here drives more than 100 mA. */
    private static final double MOST_STRING_AMPS = 1;

    /** No inductor or supply for these chips carries this much. */
    private static final double MOST_AMPS = 20;

    private static final double MOST_RIPPLE_VOLTS = 10;

    /** No input can be set beyond this, and the outputs stay below it. */
    private static final double MOST_VOLTS = 100;

    private static final double MOST_HERTZ = 1e7;
    private static final double ABSOLUTE_ZERO = -273.15;

    private SignalSpans() {}

    /** Pins have their names in capitals, and may be driven below ground; probes do not go there. */
    static Observable.Span of(Description.Signal signal, Unit unit) {
        String name = signal.name().substring(signal.name().indexOf(':') + 1);
        double min =
                switch (unit) {
                    case VOLT ->
                        signal.kind() == Description.Signal.Kind.PROBE && name.equals(Names.fold(name))
                                ? 0
                                : -MOST_VOLTS;
                    case CELSIUS -> ABSOLUTE_ZERO;
                    default -> 0;
                };
        double max =
                switch (unit) {
                    case RATIO -> name.equals("light") ? MOST_LIGHT : 1;
                    case COUNT -> signal.role().isPresent() ? 0xFF : 1;
                    case VOLT -> name.equals("ripple") ? MOST_RIPPLE_VOLTS : MOST_VOLTS;
                    case HERTZ -> MOST_HERTZ;
                    case AMPERE -> name.startsWith("string") ? MOST_STRING_AMPS : MOST_AMPS;
                    default -> Double.POSITIVE_INFINITY;
                };
        return new Observable.Span(signal.name(), min, max);
    }
}
