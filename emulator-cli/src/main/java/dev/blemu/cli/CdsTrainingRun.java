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
import java.nio.file.Files;
import java.nio.file.Path;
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

    private static final String SCRIPT = """
    board max17061-8x10
    always get light < 110%
    write control 0x05
    expect read fault == 0x08 within 10ms
    inject led-open string=1
    wait 1ms
    expect get string1.current < 1mA within 10ms
    """;

    /** A shell cannot choose an address, so its write goes unanswered. */
    private static final String PROGRAM = "printf ab >/dev/i2c-1; :";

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
        runJobs(new Console(InputStream.nullInputStream(), nowhere, nowhere, Map.of(), false));
    }

    private static void runJobs(Console console) throws IOException {
        Path script = Files.writeString(Files.createTempFile("blemu-", ".blemu"), SCRIPT);
        try {
            Main.run(List.of("test", script.toString()), console);
            Main.run(List.of("exec", "--script", script.toString(), "--", "/bin/sh", "-c", ":"), console);
            Main.run(List.of("sweep", "--fault", "write-lost,led-open", "--", "/bin/sh", "-c", PROGRAM), console);
        } finally {
            Files.delete(script);
        }
    }
}
