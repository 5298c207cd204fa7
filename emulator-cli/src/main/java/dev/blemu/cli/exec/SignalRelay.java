package dev.blemu.cli.exec;

import static java.util.Objects.requireNonNull;

import dev.blemu.cli.console.SignalHandlers;
import java.util.Map;

/** Passes the signals that blemu gets on to the program. */
public final class SignalRelay {
    private static final Map<String, Integer> RELAYED =
            Map.of("HUP", 1, "INT", 2, "USR1", 10, "USR2", 12, "ALRM", 14, "TERM", 15);

    private static final int SIGNALLED = 128;

    private SignalRelay() {}

    /**
     * Relays until the result is closed. With no program running, a signal ends blemu.
     *
     * @param onTerminal whether Ctrl-C reaches the program by itself, which must not get it twice
     */
    public static SignalHandlers to(Execution execution, boolean onTerminal) {
        return new SignalHandlers(RELAYED.keySet(), name -> {
            int number = requireNonNull(RELAYED.get(name));
            if (!execution.signal(number, onTerminal && name.equals("INT"))) {
                System.exit(SIGNALLED + number);
            }
        });
    }
}
