package dev.blemu.junit;

import dev.blemu.client.Blemu;
import dev.blemu.client.SmbusDevice;
import dev.blemu.client.link.Link;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.protocol.Status;
import dev.blemu.server.Server;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.extension.ParameterResolutionException;

/** One test's bench: where it is, for code that connects by itself, and what has happened on it. */
public final class TestBench {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final InetSocketAddress address;
    /** Owns the bench and listens to it, so that the test may do as it likes with its own connection. */
    private final Link owner;

    private final String name;
    private final Transcript transcript;
    private final Blemu client;

    TestBench(InetSocketAddress address, CreateBench settings) {
        this.address = address;
        owner = new Link(address.getAddress().getHostAddress(), address.getPort(), TIMEOUT);
        try {
            name = owner.call(settings).bench();
            transcript = new Transcript(owner);
            client = Blemu.connect(address.getAddress().getHostAddress(), address.getPort());
            client.useBench(name);
        } catch (RuntimeException e) {
            owner.close();
            throw e;
        }
    }

    /** The connection that the test gets as a parameter, with this bench selected. */
    public Blemu client() {
        return client;
    }

    public String name() {
        return name;
    }

    /** The embedded server's bridge. */
    public InetSocketAddress address() {
        return address;
    }

    /** {@code BLEMU_CONNECT} and {@code BLEMU_BENCH}, with which a child process reaches this bench. */
    public Map<String, String> environment() {
        return Map.of("BLEMU_CONNECT", Server.hostAndPort(address), "BLEMU_BENCH", name);
    }

    /** The codes of the driver warnings since the last reset, such as {@code read-only-write}. */
    public List<String> warnings() {
        return owner.call(new BenchRequest.ListWarnings(Optional.empty())).warnings().stream()
                .map(Status.Warning::code)
                .toList();
    }

    /** The latest events so far, a line each. */
    public String transcript() {
        return transcript.text();
    }

    SmbusDevice firstDevice() {
        Description description = owner.call(new BenchRequest.Describe());
        return description.chips().stream()
                .flatMap(chip -> chip.address().stream())
                .findFirst()
                .map(client::device)
                .orElseThrow(() -> new ParameterResolutionException(
                        "the board " + description.summary().board()
                                + " has no chip on the bus; take a Blemu parameter and set its pins"));
    }

    void end() {
        try (owner) {
            client.close();
        }
    }
}
