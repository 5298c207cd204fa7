package dev.blemu.cli.sweep;

import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import java.util.List;
import java.util.Optional;

/** Follows transfers in order, and picks out the reads of one register. A driver may name the register in one transfer, and read it in the next. */
final class RegisterAccess {
    private final Description.Register register;
    private boolean isNamed;

    RegisterAccess(Description.Register register) {
        this.register = register;
    }

    /** The value, if this transfer reads the register. */
    Optional<Integer> follow(Event.Transfer transfer) {
        if (!reaches(register, transfer)) {
            return Optional.empty();
        }
        transfer.messages().get(0).written().stream()
                .findFirst()
                .ifPresent(number -> isNamed = number == register.number());
        return transfer.bytesRead().stream().findFirst().filter(value -> isNamed);
    }

    /** The value, if this transfer writes the register. */
    static Optional<Integer> written(Description.Register register, Event.Transfer transfer) {
        List<Integer> bytes = transfer.messages().get(0).written();
        return reaches(register, transfer) && bytes.size() > 1 && bytes.get(0) == register.number()
                ? Optional.of(bytes.get(1))
                : Optional.empty();
    }

    private static boolean reaches(Description.Register register, Event.Transfer transfer) {
        return transfer.messages().get(0).address() == register.address()
                && transfer.chips()
                        .map(chips -> chips.contains(register.chip()))
                        .orElse(true);
    }
}
