package dev.blemu.cli;

import dev.blemu.cli.command.Remote;
import dev.blemu.core.value.InputException;
import dev.blemu.server.Server;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.capture.Captures;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** The server that a command works with: the one that the user has named, or else one of its own for as long as it runs. */
final class Host implements AutoCloseable {
    private final Console console;
    private final ClientOptions client;
    private final Optional<Server> own;
    private final String address;
    private final Captures captures;
    private final Map<String, Consumer<HostedBench>> expected = new ConcurrentHashMap<>();
    private final AtomicInteger made = new AtomicInteger();
    private volatile boolean capturesEach;

    Host(Console console, ClientOptions client, BenchOptions bench) throws IOException {
        this(console, client, bench, client.server(console));
    }

    Host(Console console, ClientOptions client, BenchOptions bench, Optional<String> named) throws IOException {
        Captures.Targets files = bench.files();
        if (named.isPresent() && !files.isEmpty()) {
            throw new InputException(
                    (files.vcd().isPresent() ? "--vcd" : "--record")
                            + " cannot go with --connect or BLEMU_CONNECT, since a server writes no file for a client; give it to 'blemu serve' instead");
        }
        captures = new Captures(files, console::warn);
        this.console = console;
        this.client = client;
        own = named.isPresent() ? Optional.empty() : Optional.of(Server.onLoopback(this::created));
        address = named.orElseGet(() -> Server.hostAndPort(own.orElseThrow().address()));
    }

    String address() {
        return address;
    }

    Remote connect() {
        return client.connect(console, address);
    }

    /** Whether the user has asked for waveforms or a recording. */
    boolean isCapturing() {
        return captures.isWanted();
    }

    /**
     * Makes and selects a bench that gets the files of {@code --vcd} and {@code --record}, and gives its name.
     *
     * @param label what sets its files apart, if the command makes several benches
     */
    String create(Remote remote, Map<String, Object> params, Optional<String> label) {
        if (!isCapturing()) {
            return remote.create(params);
        }
        Map<String, Object> named = new LinkedHashMap<>(params);
        named.putIfAbsent("name", "run-" + made.incrementAndGet());
        expected.put(
                String.valueOf(named.get("name")),
                bench -> label.ifPresentOrElse(text -> captures.labelled(bench, text), () -> captures.next(bench)));
        return remote.create(named);
    }

    /** Gives the files to each bench that is made from now on, in turn. */
    void captureEach() {
        capturesEach = true;
    }

    @Override
    public void close() {
        captures.close();
        own.ifPresent(Server::close);
    }

    private void created(HostedBench bench) {
        Consumer<HostedBench> start = expected.remove(bench.name());
        if (start != null) {
            start.accept(bench);
        } else if (capturesEach) {
            captures.next(bench);
        }
    }
}
