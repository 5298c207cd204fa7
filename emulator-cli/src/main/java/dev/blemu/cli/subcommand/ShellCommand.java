package dev.blemu.cli.subcommand;

import dev.blemu.cli.command.Remote;
import dev.blemu.cli.console.Console;
import dev.blemu.cli.options.BenchOptions;
import dev.blemu.cli.options.ClientOptions;
import dev.blemu.cli.options.ServerChoice;
import dev.blemu.cli.output.Outputs;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.cli.shell.Prompt;
import dev.blemu.cli.shell.Shell;
import dev.blemu.client.link.LinkException;
import dev.blemu.core.value.TextFiles;
import dev.blemu.protocol.Summary;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;

/** {@code shell}: on a running server's bench, or on a private one if there is no server or the options ask for one. */
final class ShellCommand extends Subcommand {
    @Mixin
    private BenchOptions bench = new BenchOptions();

    @Mixin
    private ClientOptions client = new ClientOptions();

    @Override
    public int run(Console console) throws IOException {
        BenchSetup setup = bench.setup(console);
        boolean wantsNew = !setup.equals(BenchSetup.NONE) || !bench.files().isEmpty();
        Optional<String> server = client.server(console);
        if (server.isEmpty() && !wantsNew) {
            if (client.bench(console).isPresent() || isServerUp(console)) {
                server = Optional.of("");
            } else {
                console.err()
                        .println(
                                "blemu: no server is running, so this shell has a bench of its own, on the manual clock");
            }
        }
        Outputs outputs =
                new Outputs().reading(setup.files()).reading(client.files()).reading(List.of(Path.of("/dev/stdin")));
        try (ServerChoice host = new ServerChoice(console, client, bench, outputs, server);
                Remote remote = host.connect()) {
            host.captureEach();
            if (wantsNew) {
                remote.create(setup.request());
            } else {
                client.bench(console).ifPresent(remote::use);
            }
            Shell shell = new Shell(remote, setup, console.out(), console.err(), client.json());
            if (console.interactive()) {
                Summary about = remote.description().summary();
                console.out()
                        .println("bench " + about.bench() + ": " + about.board() + ", " + about.clock()
                                + " clock. Tab completes; 'help' lists the commands.");
                Prompt.run(shell, remote, historyFile(console));
                shell.cancel();
                shell.leave(false);
                return Console.DONE;
            }
            BufferedReader lines = TextFiles.reader(console.in());
            String line = lines.readLine();
            while (line != null && shell.accept(line)) {
                line = lines.readLine();
            }
            shell.finish();
            shell.leave(true);
            return shell.wasMisused() ? Console.BAD_INPUT : shell.hasFailed() ? Console.FAILED : Console.DONE;
        }
    }

    private boolean isServerUp(Console console) {
        try {
            client.connect(console, "").close();
            return true;
        } catch (LinkException e) {
            return false;
        }
    }

    private static Path historyFile(Console console) {
        Path home = Path.of(console.variable("HOME").orElse(System.getProperty("user.home")));
        return console.variable("XDG_STATE_HOME")
                .map(Path::of)
                .orElse(home.resolve(".local/state"))
                .resolve("blemu/history");
    }
}
