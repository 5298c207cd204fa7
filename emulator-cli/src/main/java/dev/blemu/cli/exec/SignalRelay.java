package dev.blemu.cli.exec;

import static java.util.Objects.requireNonNull;

import dev.blemu.cli.console.SignalHandlers;
import java.time.Duration;
import java.util.Map;

/** Passes the signals that blemu gets on to the program. */
public final class SignalRelay {
    private static final Map<String, Integer> RELAYED =
            Map.of("HUP", 1, "INT", 2, "USR1", 10, "USR2", 12, "ALRM", 14, "TERM", 15);

    private static final int SIGNALLED = 128;

    /** A program that ends this soon after a signal has ended because of it, and blemu then has as long again. */
    private static final Duration GRACE = Duration.ofSeconds(3);

    private SignalRelay() {}

    /**
     * Relays until the result is closed. With no program running, a signal ends blemu.
     *
     * @param onTerminal whether Ctrl-C reaches the program by itself, which must not get it twice
     */
    public static SignalHandlers to(Execution execution, boolean onTerminal) {
        return new SignalHandlers(RELAYED.keySet(), name -> {
            int number = requireNonNull(RELAYED.get(name));
            if (!execution.signal(number, onTerminal && name.equals("INT")) || isHeldUp(execution)) {
                System.exit(SIGNALLED + number);
            }
        });
    }

    /** Whether blemu is still here well after the signal has ended the program, as when nobody reads an output pipe. */
    private static boolean isHeldUp(Execution execution) {
        try {
            if (!execution.awaitProgramEnd(GRACE)) {
                return false;
            }
            Thread.sleep(GRACE.toMillis());
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
