package dev.blemu.cli.options;

import dev.blemu.cli.command.Remote;
import dev.blemu.cli.console.Console;
import dev.blemu.cli.output.Outputs;
import dev.blemu.client.link.Endpoint;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.server.PrivateServer;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.capture.Captures;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The server that a command works with: the one that the user has named, or else one of its own for as long as it runs. */
public final class ServerChoice implements AutoCloseable {
    private final Console console;
    private final ClientOptions client;
    private final Optional<PrivateServer> own;
    private final Optional<String> named;
    private final Captures captures;
    private final OrderedEnd ending;
    private final Map<String, Consumer<HostedBench>> expected = new ConcurrentHashMap<>();
    private final AtomicInteger made = new AtomicInteger();
    private volatile boolean capturesEach;

    public ServerChoice(Console console, ClientOptions client, BenchOptions bench, Outputs outputs) {
        this(console, client, bench, outputs, client.server(console));
    }

    public ServerChoice(
            Console console, ClientOptions client, BenchOptions bench, Outputs outputs, Optional<String> named) {
        Captures.Targets files = bench.files();
        if (named.isPresent() && !files.isEmpty()) {
            throw new InputException(
                    (files.vcd().isPresent() ? "--vcd" : "--record")
                            + " cannot go with --connect or BLEMU_CONNECT, since a server writes no file for a client; give it to 'blemu serve' instead");
        }
        captures = new Captures(files, outputs::allow, console::warn);
        this.console = console;
        this.client = client;
        own = named.isPresent() ? Optional.empty() : Optional.of(new PrivateServer(this::created));
        this.named = named;
        ending = new OrderedEnd(() -> own.ifPresent(PrivateServer::close), captures);
    }

    /** Where another process can reach it. */
    public String address() throws IOException {
        return own.isPresent() ? own.get().address() : named.orElseThrow();
    }

    /** Connects to it, if it is the command's own. */
    public Optional<Supplier<Endpoint>> direct() {
        return own.map(server -> () -> new LocalEndpoint(server));
    }

    public Remote connect() {
        return direct().map(server -> new Remote(server.get()))
                .orElseGet(() -> client.connect(console, named.orElseThrow()));
    }

    /** Whether the user has asked for waveforms or a recording. */
    public boolean isCapturing() {
        return captures.isWanted();
    }

    /**
     * Makes and selects a bench that gets the files of {@code --vcd} and {@code --record}, and gives its name.
     *
     * @param label what sets its files apart, if the command makes several benches
     */
    public String create(Remote remote, CreateBench params, Optional<String> label) {
        if (!isCapturing()) {
            return remote.create(params);
        }
        String name = params.name().orElseGet(() -> "run-" + made.incrementAndGet());
        expected.put(
                name,
                bench -> label.ifPresentOrElse(text -> captures.labelled(bench, text), () -> captures.next(bench)));
        return remote.create(params.withName(name));
    }

    /** Gives the files to each bench that is made from now on, in turn. */
    public void captureEach() {
        capturesEach = true;
    }

    @Override
    public void close() {
        ending.close();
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
