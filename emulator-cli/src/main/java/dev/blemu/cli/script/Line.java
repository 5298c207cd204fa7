package dev.blemu.cli.script;

import dev.blemu.cli.command.CommandException;
import dev.blemu.core.value.Names;

/** A line of a script, with its comment and surrounding blanks left in. */
public record Line(String file, int number, String text) {
    public String place() {
        return file + ":" + number;
    }

    /** The line as it is shown in a transcript. */
    public String shown() {
        return Names.printable(text.replace('\t', ' ').strip());
    }

    /** {@code file:line:column: message}. */
    public String locate(CommandException error) {
        return place() + ":" + error.column() + ": " + error.getMessage();
    }
}
