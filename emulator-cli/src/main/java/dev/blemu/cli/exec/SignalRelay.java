package dev.blemu.cli.exec;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jline.utils.Signals;
import org.jspecify.annotations.Nullable;

/** Passes the signals that blemu gets on to the program, for as long as it is open. */
public final class SignalRelay implements AutoCloseable {
    private static final Map<String, Integer> RELAYED =
            Map.of("HUP", 1, "INT", 2, "USR1", 10, "USR2", 12, "ALRM", 14, "TERM", 15);

    private final Map<String, @Nullable Object> previous = new HashMap<>();

    /** {@code onTerminal} says that Ctrl-C reaches the program by itself, which must not get it twice. */
    public SignalRelay(Supplier<Optional<Process>> program, boolean onTerminal) {
        RELAYED.forEach((name, number) -> previous.put(name, Signals.register(name, () -> {
            Optional<Process> running = program.get();
            if (running.isEmpty()) {
                System.exit(128 + number);
            } else if (!(onTerminal && name.equals("INT"))) {
                send(name, running.get());
            }
        })));
    }

    /** Java itself can send only TERM and KILL. */
    private static void send(String signal, Process process) {
        try {
            new ProcessBuilder("/bin/sh", "-c", "kill -s " + signal + " " + process.pid())
                    .start()
                    .onExit()
                    .join();
        } catch (IOException e) {
            process.toHandle().destroy();
        }
    }

    @Override
    public void close() {
        previous.forEach(Signals::unregister);
    }
}
