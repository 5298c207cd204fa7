package dev.blemu.cli.command;

/** A command that has been read, ready to run on any bench. */
public interface Command {
    /** Runs it. Bad input throws {@link CommandException}; a failed transfer or expectation is an outcome. */
    Outcome run(Remote remote);

    /** Finds what is wrong with it for a board, by trying it on a bench that is thrown away. This takes no bench time to speak of. */
    default void check(Remote scratch) {
        run(scratch);
    }
}
