package dev.blemu.cli.command;

/** A command is wrong, at a column of its line. */
public final class CommandException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int column;

    CommandException(Word word, String message) {
        super(message, null, false, false);
        this.column = word.column();
    }

    public int column() {
        return column;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
