package dev.blemu.cli.command;

import dev.blemu.cli.view.RegisterView;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
import java.util.Optional;

/** The register and the address that {@code read} and {@code write} are given. */
record RegisterAccess(Word register, Optional<Word> address) {
    private static final int USUAL_ADDRESS = 0x2C;

    /** Sends an SMBus call for the register; {@code value} is what a write writes. */
    Fields call(Remote remote, Method method, Optional<Word> value) {
        Object target = address.<Object>map(Word::text).orElse(USUAL_ADDRESS);
        return remote.call(
                field -> (field.equals("value") ? value : field.equals("address") ? address : Optional.<Word>empty())
                        .orElse(register),
                method,
                Json.object("address", target, "register", register.text(), "value", value.map(Word::text)));
    }

    /** The register's layout, if the bench has it at this address. */
    Optional<RegisterView> view(Remote remote) {
        int target = address.map(word -> word.read(text -> (int) Values.whole(text, 0, 0x7F)))
                .orElse(USUAL_ADDRESS);
        return register.read(text -> remote.description().register(target, text));
    }
}
