package dev.blemu.cli;

import dev.blemu.cli.console.Console;
import dev.blemu.cli.console.Logging;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.cli.subcommand.Subcommands;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.server.Server;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Goes through what the common commands do, against a server of its own on loopback. The launcher runs it once and
 * archives the classes that it loaded, which later runs map in rather than load.
 */
public final class CdsTrainingRun {
    private static final List<String> COMMANDS = List.of(
            "read id",
            "write control 5",
            "inject led-open string=1",
            "wait 10ms",
            "set PWMI pwm 1kHz 50%",
            "get vout",
            "read fault --explain",
            "status",
            "clear");

    private CdsTrainingRun() {}

    public static void main(String[] args) throws IOException {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        Subcommands.named("serve").parseArgs("--port", "0");
        Logging.enable(false);
        CreateBench realtime = BenchSetup.NONE.withClock("realtime").request();
        try (Server server =
                new Server(InetAddress.getLoopbackAddress().getHostAddress(), 0, realtime, Optional.empty())) {
            server.serveDashboard(0);
            Console console = new Console(
                    InputStream.nullInputStream(),
                    nowhere,
                    nowhere,
                    Map.of("BLEMU_CONNECT", Server.hostAndPort(server.address())),
                    false);
            COMMANDS.forEach(command -> Main.run(List.of(command.split(" ", -1)), console));
        }
    }
}
