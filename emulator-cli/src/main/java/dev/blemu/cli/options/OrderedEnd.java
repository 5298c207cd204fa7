package dev.blemu.cli.options;

import dev.blemu.cli.console.Shutdown;
import dev.blemu.server.Server;
import dev.blemu.server.capture.Captures;
import java.util.Optional;

/** Ends a command's own server and then its benches' files, whether the command has finished or has got a signal. */
public final class OrderedEnd implements AutoCloseable {
    private final Shutdown.Step hurry;
    private final Shutdown.Step end;

    public OrderedEnd(Optional<Server> server, Captures captures) {
        hurry = Shutdown.register(Shutdown.Stage.HURRY, captures::hurry);
        end = Shutdown.register(Shutdown.Stage.BENCHES, () -> {
            server.ifPresent(Server::close);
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
