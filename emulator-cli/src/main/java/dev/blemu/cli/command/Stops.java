package dev.blemu.cli.command;

import dev.blemu.protocol.Event;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * What ends a wait early.
 *
 * @param types the events that do
 * @param monitor one whose trip does
 * @param isOver whether any of that has happened, by the events heard so far
 */
record Stops(List<Event.Type> types, Optional<RemoteMonitor> monitor, BooleanSupplier isOver) {
    static final Stops NONE = new Stops(List.of(), Optional.empty(), () -> false);

    static Stops at(RemoteMonitor monitor) {
        return new Stops(List.of(), Optional.of(monitor), () -> monitor.trip().isPresent());
    }

    boolean isEmpty() {
        return types.isEmpty() && monitor.isEmpty();
    }
}
