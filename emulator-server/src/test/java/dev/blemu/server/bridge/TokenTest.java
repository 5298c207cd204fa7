package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.contract.Messages;
import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TokenTest extends BridgeFixture {
    private static final String SECRET = "sésame";

    @Override
    Optional<String> token() {
        return Optional.of(SECRET);
    }

    @Test
    void nothingIsDoneBeforeTheToken() throws IOException {
        BridgePeer peer = connect();
        assertRefused(() -> peer.callAsFrame(BridgePeer.READ_ID), -32001, "needs a token");
        assertRefused(() -> peer.call("bench.create"), -32001, "needs a token");
        assertRefused(() -> peer.call("hello"), -32001, "needs a token");
        peer.call("hello", "token", SECRET);
        assertThat(peer.call("bench.status").members())
                .containsEntry("bench", "default")
                .containsEntry("nanos", 0L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "s", "SÉSAME", SECRET + " "})
    void aWrongTokenAdmitsNobody(String wrong) throws IOException {
        BridgePeer peer = connect();
        assertRefused(() -> peer.call("hello", "token", wrong), -32001, "the token is wrong");
        assertRefused(() -> peer.call("clock.now"), -32001, "needs a token");
    }

    @Test
    void aTokenInAFrameAdmitsThatConnectionOnly() throws IOException {
        BridgePeer peer = connect();
        peer.callAsFrame(Messages.request("hello", "token", SECRET));
        assertServed(peer);
        assertRefused(() -> connect().call("clock.now"), -32001, "needs a token");
    }
}
