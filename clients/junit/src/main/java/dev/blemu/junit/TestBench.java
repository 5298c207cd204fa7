package dev.blemu.junit;

import dev.blemu.client.Blemu;
import dev.blemu.client.SmbusDevice;
import dev.blemu.protocol.Fields;
import dev.blemu.server.Server;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.ParameterResolutionException;

/** One test's bench: where it is, for code that connects by itself, and what has happened on it. */
public final class TestBench {
    private final InetSocketAddress address;
    /** Owns the bench and listens to it, so that the test may do as it likes with its own connection. */
    private final Blemu owner;

    private final String name;
    private final Transcript transcript;
    private final Blemu client;

    TestBench(InetSocketAddress address, Map<String, Object> params) {
        this.address = address;
        owner = connect();
        try {
            name = owner.createBench(params);
            transcript = new Transcript(owner);
            client = connect();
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
        return new Fields(owner.call("bench.warnings", Map.of()))
                .objects("warnings").stream()
                        .map(warning -> warning.text("code"))
                        .toList();
    }

    /** The latest events so far, a line each. */
    public String transcript() {
        return transcript.text();
    }

    SmbusDevice firstDevice() {
        Fields description = new Fields(owner.call("bench.describe", Map.of()));
        return description.objects("chips").stream()
                .filter(chip -> chip.has("address"))
                .findFirst()
                .map(chip -> client.device(chip.integer("address")))
                .orElseThrow(() -> new ParameterResolutionException("the board " + description.text("board")
                        + " has no chip on the bus; take a Blemu parameter and set its pins"));
    }

    void end() {
        client.close();
        owner.close();
    }

    private Blemu connect() {
        return Blemu.connect(address.getAddress().getHostAddress(), address.getPort());
    }
}
