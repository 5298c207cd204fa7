package dev.blemu.cli.sweep;

import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import java.util.Optional;

/** Follows transfers in order, and picks out the reads of one register. A driver may name the register in one transfer, and read it in the next. */
final class RegisterReads {
    private final Description.Register register;
    private boolean isNamed;

    RegisterReads(Description.Register register) {
        this.register = register;
    }

    /** The value, if this transfer reads the register. */
    Optional<Integer> follow(Event.Transfer transfer) {
        if (transfer.messages().get(0).address() != register.address()
                || !transfer.chips()
                        .map(chips -> chips.contains(register.chip()))
                        .orElse(true)) {
            return Optional.empty();
        }
        transfer.messages().get(0).written().stream()
                .findFirst()
                .ifPresent(number -> isNamed = number == register.number());
        return transfer.bytesRead().stream().findFirst().filter(value -> isNamed);
    }
}
