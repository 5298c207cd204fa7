package dev.blemu.cli.sweep;

import dev.blemu.cli.exec.RunOutcome;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * What the bench has seen of the clean run, from the program's start to its end.
 *
 * @param transfers the program's
 * @param onBus those, and the script's that came between them
 */
record Traffic(
        Description bench,
        long startNanos,
        long endNanos,
        List<Event.Transfer> transfers,
        List<Event.Transfer> onBus,
        List<Event.State> states,
        boolean hasPins) {
    static Traffic of(Description bench, RunOutcome outcome, List<Event> events, Predicate<Event.Transfer> isScripts) {
        if (events.stream().anyMatch(Event.Missed.class::isInstance)) {
            throw new InputException(
                    "the clean run made events faster than they could be taken in, so its transfers cannot be counted");
        }
        long start = outcome.program().startNanos();
        List<Event> during = events.stream()
                .filter(event -> event instanceof Event.OnBench timed && timed.nanos() <= outcome.endNanos())
                .toList();
        List<Event.Transfer> onBus = ofType(during, Event.Transfer.class).stream()
                .filter(transfer -> transfer.nanos() > start)
                .toList();
        return new Traffic(
                bench,
                start,
                outcome.endNanos(),
                onBus.stream().filter(isScripts.negate()).toList(),
                onBus,
                ofType(during, Event.State.class),
                !ofType(during, Event.Pin.class).isEmpty());
    }

    /** What the names of a chip's signals start with. */
    String prefix(String chip) {
        return bench.chips().size() > 1 ? chip + ":" : "";
    }

    /** The register in which a chip reports faults, if it has one. */
    Optional<Description.Register> faultRegister(String chip) {
        return bench.registers().stream()
                .filter(register ->
                        register.chip().equals(chip) && register.name().matches("(.*:)?fault"))
                .findFirst();
    }

    /** The index of the last transfer that reads a register. */
    Optional<Integer> lastRead(Description.Register register) {
        RegisterAccess reads = new RegisterAccess(register);
        Optional<Integer> last = Optional.empty();
        for (int index = 0; index < transfers.size(); index++) {
            last = reads.follow(transfers.get(index)).isPresent() ? Optional.of(index) : last;
        }
        return last;
    }

    /** When a chip first finished its start-up, or else the end. */
    long runningSince(String chip) {
        return states.stream()
                .filter(state ->
                        state.signal().startsWith(prefix(chip)) && state.to().equals("running"))
                .mapToLong(Event.State::nanos)
                .findFirst()
                .orElse(endNanos);
    }

    static <E extends Event> List<E> ofType(List<Event> events, Class<E> type) {
        return events.stream().filter(type::isInstance).map(type::cast).toList();
    }
}
