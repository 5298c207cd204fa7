package dev.blemu.cli.console;

import java.io.InputStream;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Optional;

/** What a run of the command has of the outside world, so that tests can give it another. */
public record Console(
        InputStream in, PrintWriter out, PrintWriter err, Map<String, String> environment, boolean interactive) {
    public static final int DONE = 0;
    /** An expectation, a transfer or a check failed. */
    public static final int FAILED = 1;

    public static final int BAD_INPUT = 2;
    public static final int NO_SERVER = 3;
    /** EX_SOFTWARE of sysexits.h. */
    public static final int BUG = 70;

    /** Ends a command that prints until nobody reads any more. The process exits with {@link #DONE}. */
    public static final int READER_GONE = -1;

    /** An environment variable; an empty one counts as not set. */
    public Optional<String> variable(String name) {
        return Optional.ofNullable(environment.get(name)).filter(value -> !value.isBlank());
    }

    public void warn(String message) {
        err.println("blemu: warning: " + message);
    }

    /** Reports an error, and gives back {@code status}. */
    public int fail(int status, String message) {
        if (!Shutdown.isUnderWay()) {
            err.println("blemu: " + message);
        }
        return status;
    }
}
