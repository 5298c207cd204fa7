package dev.blemu.cli.subcommand;

import dev.blemu.cli.console.Console;
import dev.blemu.cli.console.Logging;
import dev.blemu.cli.console.SignalHandlers;
import dev.blemu.cli.options.BenchOptions;
import dev.blemu.cli.options.OrderedEnd;
import dev.blemu.cli.options.TokenOption;
import dev.blemu.cli.output.Outputs;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Protocol;
import dev.blemu.server.Server;
import dev.blemu.server.capture.Captures;
import dev.blemu.server.web.Dashboard;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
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

    @Option(
            names = "--web-port",
            paramLabel = "PORT",
            description =
                    "The dashboard's port; 0 picks a free one. Default: 17062, or a free one if that is busy or --port is 0.")
    private @Nullable String webPort;

    @Option(
            names = "--usbip-port",
            paramLabel = "PORT",
            description =
                    "Offer each bench to Linux as a USB/IP I2C adapter; 3240 is usual, and 0 picks a free one. Default: off.")
    private @Nullable String usbipPort;

    @Option(
            names = "--usbip-host",
            paramLabel = "HOST",
            description =
                    "USB/IP's address. Default: 127.0.0.1, whatever --host says, since no token can guard USB/IP.")
    private @Nullable String usbipHost;

    @Mixin
    private BenchOptions bench = new BenchOptions();

    @Mixin
    private TokenOption token = new TokenOption();

    @Option(
            names = {"-v", "--verbose"},
            description = "Log each connection too.")
    private boolean verbose;

    @Override
    public int run(Console console) throws IOException {
        int bridgePort = port("--port", port);
        int dashboardPort =
                webPort != null ? port("--web-port", webPort) : bridgePort == 0 ? 0 : Dashboard.DEFAULT_PORT;
        Optional<Integer> adapterPort = Optional.ofNullable(usbipPort).map(given -> port("--usbip-port", given));
        if (usbipHost != null && adapterPort.isEmpty()) {
            throw new InputException("--usbip-host: needs --usbip-port, which turns USB/IP on");
        }
        BenchSetup setup = bench.setup(console).over(BenchSetup.NONE.withClock("realtime"));
        Logging.enable(verbose);
        Outputs outputs = new Outputs().reading(setup.files()).reading(token.files());
        Captures captures = new Captures(bench.files(), outputs::allow, console::warn);
        Server server = Server.paused(host, bridgePort, setup.request(), token.read(console));
        OrderedEnd ending = new OrderedEnd(server::close, captures);
        // Being told to stop is how a server ends, so the status is 0 rather than the signal's.
        SignalHandlers stopping =
                new SignalHandlers(List.of("TERM", "INT", "HUP"), signal -> System.exit(Console.DONE));
        try (stopping;
                ending) {
            List<String> ready = new ArrayList<>(List.of("listening on " + Server.hostAndPort(server.address())));
            ready.add("dashboard on http://" + Server.hostAndPort(serveDashboard(server, dashboardPort, console)));
            if (adapterPort.isPresent()) {
                ready.add("usbip on " + Server.hostAndPort(serveUsbip(server, adapterPort.get(), console)));
            }
            // Only with every port in hand are the files opened, which empties those of the last run.
            server.accept(captures::next);
            // Whoever waits for the first line may use every port at once, and may stop reading.
            console.out().println(String.join(System.lineSeparator(), ready));
            if (!console.out().checkError()) {
                server.awaitClose();
            }
            return Console.DONE;
        }
    }

    /** A port that nobody asked for is no reason to fail. */
    private InetSocketAddress serveDashboard(Server server, int wanted, Console console) throws IOException {
        try {
            return server.serveDashboard(wanted);
        } catch (IOException e) {
            if (webPort != null) {
                throw new IOException("--web-port: " + e.getMessage(), e);
            }
            console.warn(e.getMessage() + ", so the dashboard takes a free one");
            return server.serveDashboard(0);
        }
    }

    private InetSocketAddress serveUsbip(Server server, int wanted, Console console) throws IOException {
        InetSocketAddress address;
        try {
            address = server.serveUsbip(usbipHost != null ? usbipHost : "127.0.0.1", wanted);
        } catch (IOException e) {
            throw new IOException("USB/IP: " + e.getMessage(), e);
        }
        if (!address.getAddress().isLoopbackAddress()) {
            console.warn("USB/IP has no authentication, so anyone who can reach " + Server.hostAndPort(address)
                    + " can drive the bus of every bench");
        }
        return address;
    }

    private static int port(String option, String text) {
        return InputException.inField(option, () -> (int) Values.whole(text, 0, 0xFFFF));
    }
}
