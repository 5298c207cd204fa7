package dev.blemu.cli.options;

import dev.blemu.cli.command.Remote;
import dev.blemu.cli.console.Console;
import dev.blemu.cli.output.Outputs;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.server.Server;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.capture.Captures;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** The server that a command works with: the one that the user has named, or else one of its own for as long as it runs. */
public final class ServerChoice implements AutoCloseable {
    private final Console console;
    private final ClientOptions client;
    private final Optional<Server> own;
    private final String address;
    private final Captures captures;
    private final OrderedEnd ending;
    private final Map<String, Consumer<HostedBench>> expected = new ConcurrentHashMap<>();
    private final AtomicInteger made = new AtomicInteger();
    private volatile boolean capturesEach;

    public ServerChoice(Console console, ClientOptions client, BenchOptions bench, Outputs outputs) throws IOException {
        this(console, client, bench, outputs, client.server(console));
    }

    public ServerChoice(
            Console console, ClientOptions client, BenchOptions bench, Outputs outputs, Optional<String> named)
            throws IOException {
        Captures.Targets files = bench.files();
        if (named.isPresent() && !files.isEmpty()) {
            throw new InputException(
                    (files.vcd().isPresent() ? "--vcd" : "--record")
                            + " cannot go with --connect or BLEMU_CONNECT, since a server writes no file for a client; give it to 'blemu serve' instead");
        }
        captures = new Captures(files, outputs::allow, console::warn);
        this.console = console;
        this.client = client;
        own = named.isPresent() ? Optional.empty() : Optional.of(Server.onLoopback(this::created));
        address = named.orElseGet(() -> Server.hostAndPort(own.orElseThrow().address()));
        ending = new OrderedEnd(own, captures);
    }

    public String address() {
        return address;
    }

    public Remote connect() {
        return client.connect(console, address);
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
