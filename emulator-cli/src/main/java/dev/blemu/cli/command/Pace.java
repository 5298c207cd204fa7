package dev.blemu.cli.command;

/** Decides how far commands may move the bench's time. Beside a program, for one, it is the program that moves it. */
public interface Pace {
    Pace FREE = (now, target, watching) -> target;

    /**
     * Blocks for as long as need be, and gives the bench time up to which a wait may now move the bench. If that is not
     * after {@code now}, the wait reads the time again, and asks again.
     *
     * @param watching whether the wait may end before {@code target}, at something that it has to see happen
     */
    long allow(long now, long target, boolean watching);

    /** Comes before each command and each poll, and may end them by throwing. */
    default void checkpoint() {}
}
