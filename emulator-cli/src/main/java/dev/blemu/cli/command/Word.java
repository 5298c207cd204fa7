package dev.blemu.cli.command;

import dev.blemu.core.value.InputException;
import java.util.function.Function;

/** A word of a command, and the column at which it starts, from 1. */
public record Word(String text, int column) {
    public boolean is(String keyword) {
        return text.equalsIgnoreCase(keyword);
    }

    public CommandException error(String message) {
        return new CommandException(this, message);
    }

    /** Reads the text, and blames this word for any bad input. */
    public <T> T read(Function<String, T> reader) {
        try {
            return reader.apply(text);
        } catch (InputException e) {
            throw error(e.reason());
        }
    }
}
