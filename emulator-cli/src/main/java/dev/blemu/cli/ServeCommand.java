package dev.blemu.cli;

import dev.blemu.cli.script.BenchSetup;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Protocol;
import dev.blemu.server.Server;
import java.io.IOException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code serve}: runs a server until it is told to stop. */
final class ServeCommand extends Subcommand {
    @Option(
            names = "--host",
            paramLabel = "HOST",
            description = "The address to listen on. Default: 127.0.0.1. Beyond loopback, a token is needed.")
    private String host = "127.0.0.1";

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "The bridge's port; 0 picks a free one. Default: 17061.")
    private String port = String.valueOf(Protocol.DEFAULT_PORT);

    @Mixin
    private BenchOptions bench = new BenchOptions();

    @Mixin
    private TokenOption token = new TokenOption();

    @Option(
            names = {"-v", "--verbose"},
            description = "Log each connection too.")
    private boolean verbose;

    @Override
    int run(Console console) throws IOException {
        int bridgePort = port("--port", port);
        BenchSetup setup = bench.setup(console).over(BenchSetup.NONE.withClock("realtime"));
        Logging.enable(verbose);
        Server server = new Server(host, bridgePort, new Fields(setup.params()), token.read(console));
        // Being told to stop is how a server ends, so the status is 0 rather than the signal's.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            server.close();
            Runtime.getRuntime().halt(Console.DONE);
        }));
        console.out().println("listening on " + Server.hostAndPort(server.address()));
        server.awaitClose();
        return Console.DONE;
    }

    private static int port(String option, String text) {
        return InputException.inField(option, () -> (int) Values.whole(text, 0, 0xFFFF));
    }
}
