package dev.blemu.cli.command;

import dev.blemu.cli.view.EventView;
import dev.blemu.protocol.Fields;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What a command gave.
 *
 * @param text what it prints
 * @param json what it prints with {@code --json}
 * @param failure why it counts as failed
 */
public record Outcome(String text, Map<String, Object> json, Optional<String> failure) {
    static Outcome of(String text, Fields json) {
        return new Outcome(text, json.members(), Optional.empty());
    }

    static Outcome silent(Fields json) {
        return of("", json);
    }

    /** The outcome of a transfer; {@code text} is asked for only if it went through. */
    static Outcome ofTransfer(Fields result, Supplier<String> text) {
        String status = result.text("status");
        return status.equals("ok")
                ? of(text.get(), result)
                : new Outcome(status, result.members(), Optional.of(EventView.failure(result)));
    }
}
