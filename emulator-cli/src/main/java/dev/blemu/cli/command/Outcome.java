package dev.blemu.cli.command;

import dev.blemu.core.value.Names;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Result;
import dev.blemu.server.text.EventText;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a command gave.
 *
 * @param text what it prints
 * @param json the record that it prints with {@code --json}
 * @param failure why it counts as failed
 * @param notes what the user should know before trusting it
 */
public record Outcome(String text, Object json, Optional<Failure> failure, List<String> notes) {
    /** Why a command has failed, as one sentence, and as the lines of a report. */
    public record Failure(String sentence, String report) {}

    static Outcome of(String text, Object json) {
        return new Outcome(text, json, Optional.empty(), List.of());
    }

    static Outcome silent(Object json) {
        return of("", json);
    }

    Outcome noting(List<String> more) {
        return new Outcome(
                text,
                json,
                failure,
                Stream.concat(notes.stream(), more.stream()).toList());
    }

    /** That of an {@code always} in a script, whose verdict comes later. */
    public static Outcome watching(List<String> notes) {
        return silent(new Result.Empty()).noting(notes);
    }

    static Outcome failed(BusResult result) {
        String meaning =
                switch (result.status()) {
                    case ADDRESS_NACK -> "no device acknowledged the address";
                    case DATA_NACK -> "the device did not acknowledge a byte";
                    case ARBITRATION_LOST -> "another master won the bus";
                    case TIMEOUT -> "SCL was held low for too long";
                    case BUS_BUSY -> "the bus was not free";
                    case PEC_ERROR -> "the check byte was wrong";
                    case OK -> throw new IllegalArgumentException("the transfer has not failed");
                };
        String why = "the transfer failed with " + EventText.status(result) + ": " + meaning;
        return new Outcome(Names.word(result.status()), result, Optional.of(new Failure(why, why)), List.of());
    }
}
