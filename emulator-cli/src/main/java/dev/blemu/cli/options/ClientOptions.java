package dev.blemu.cli.options;

import dev.blemu.cli.command.Remote;
import dev.blemu.cli.console.Console;
import dev.blemu.client.link.Link;
import dev.blemu.client.link.LinkException;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.SessionRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which server and which bench a command talks to. */
public final class ClientOptions {
    public static final List<String> WITH_VALUE = List.of("--connect", "--bench", "--token-file");
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    @Option(
            names = "--connect",
            paramLabel = "HOST:PORT",
            description = "The server. Default: BLEMU_CONNECT, or 127.0.0.1:17061.")
    private @Nullable String connect;

    @Option(
            names = "--bench",
            paramLabel = "NAME",
            description = "The server's bench. Default: BLEMU_BENCH, or 'default'.")
    private @Nullable String bench;

    @Option(names = "--json", description = "Print results as JSON.")
    private boolean json;

    @Mixin
    private TokenOption token = new TokenOption();

    public boolean json() {
        return json;
    }

    /** The files that these options name. */
    public List<Path> files() {
        return token.files();
    }

    public Optional<String> token(Console console) {
        return token.read(console);
    }

    /** The server that the user has named, if any. */
    public Optional<String> server(Console console) {
        return Optional.ofNullable(connect).or(() -> console.variable("BLEMU_CONNECT"));
    }

    /** The bench that the user has named, if any. */
    public Optional<String> bench(Console console) {
        return Optional.ofNullable(bench).or(() -> console.variable("BLEMU_BENCH"));
    }

    /** Connects to the server that the user has named, or else the usual one, and selects the bench. */
    public Remote open(Console console) {
        Remote remote = connect(console, server(console).orElse(""));
        try {
            bench(console).ifPresent(remote::use);
            return remote;
        } catch (ProtocolException | LinkException e) {
            remote.close();
            throw e;
        }
    }

    public Remote connect(Console console, String address) {
        Optional<String> secret = token.read(console);
        Remote remote;
        try {
            remote = new Remote(Link.to(address, TIMEOUT));
        } catch (IllegalArgumentException e) {
            throw new InputException(Names.printable(String.valueOf(e.getMessage())));
        }
        if (secret.isPresent()) {
            remote.call(new SessionRequest.Hello(secret));
        }
        return remote;
    }
}
