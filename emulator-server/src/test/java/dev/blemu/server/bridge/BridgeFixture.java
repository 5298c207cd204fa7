package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.server.Server;
import dev.blemu.server.bench.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A new server for each test, and connections that are closed after it. */
abstract class BridgeFixture {
    private final List<BridgePeer> peers = new CopyOnWriteArrayList<>();
    Server server;

    @BeforeEach
    void start() throws IOException {
        server = new Server("127.0.0.1", 0, SessionRequest.CreateBench.DEFAULTS, token(), bench -> {}, limits());
    }

    @AfterEach
    void stop() throws IOException {
        for (BridgePeer peer : peers) {
            peer.close();
        }
        server.close();
    }

    Optional<String> token() {
        return Optional.empty();
    }

    Limits limits() {
        return Limits.DEFAULT;
    }

    BridgePeer connect() throws IOException {
        BridgePeer peer = new BridgePeer(server);
        peers.add(peer);
        return peer;
    }

    BridgePeer onNewBench(Object... params) throws IOException {
        BridgePeer peer = connect();
        peer.call("bench.create", params);
        return peer;
    }

    /** Enough connections that one of them shares a thread with any other. */
    List<BridgePeer> onEveryThread() throws IOException {
        List<BridgePeer> all = new ArrayList<>();
        while (all.size() < Runtime.getRuntime().availableProcessors()) {
            all.add(connect());
        }
        return all;
    }

    static void assertRefused(ThrowingCallable call, int code, String says) {
        assertThatThrownBy(call)
                .hasMessageContaining(says)
                .isInstanceOfSatisfying(
                        ProtocolException.class,
                        error -> assertThat(error.code()).isEqualTo(code));
    }

    static void assertServed(BridgePeer peer) throws IOException {
        assertThat(peer.callAsFrame(BridgePeer.READ_ID).integer("value")).isEqualTo(0x80);
    }
}
