package dev.blemu.cli.options;

import dev.blemu.cli.console.Shutdown;
import dev.blemu.server.capture.Captures;

/** Ends a command's own server and then its benches' files, whether the command has finished or has got a signal. */
public final class OrderedEnd implements AutoCloseable {
    private final Shutdown.Step hurry;
    private final Shutdown.Step end;

    public OrderedEnd(Runnable stopServer, Captures captures) {
        hurry = Shutdown.register(Shutdown.Stage.HURRY, captures::hurry);
        end = Shutdown.register(Shutdown.Stage.BENCHES, () -> {
            stopServer.run();
            captures.close();
        });
    }

    /** In the usual way, files take the time that they need. A signal can still hurry them. */
    @Override
    public void close() {
        try (hurry) {
            end.close();
        }
    }
}
