package dev.blemu.cli;

import dev.blemu.cli.command.Remote;
import dev.blemu.server.Server;
import java.io.IOException;
import java.util.Optional;

/** The server that a command works with: the one that the user has named, or else one of its own for as long as it runs. */
final class Host implements AutoCloseable {
    private final Console console;
    private final ClientOptions client;
    private final Optional<Server> own;
    private final String address;

    Host(Console console, ClientOptions client) throws IOException {
        this(console, client, client.server(console));
    }

    Host(Console console, ClientOptions client, Optional<String> named) throws IOException {
        this.console = console;
        this.client = client;
        own = named.isPresent() ? Optional.empty() : Optional.of(Server.onLoopback());
        address = named.orElseGet(() -> Server.hostAndPort(own.orElseThrow().address()));
    }

    String address() {
        return address;
    }

    Remote connect() {
        return client.connect(console, address);
    }

    @Override
    public void close() {
        own.ifPresent(Server::close);
    }
}
