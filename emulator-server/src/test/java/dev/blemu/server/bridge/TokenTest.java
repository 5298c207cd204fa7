package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.Method;
import dev.blemu.protocol.Request;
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
        assertRefused(() -> peer.call(Method.BENCH_CREATE), -32001, "needs a token");
        assertRefused(() -> peer.call(Method.HELLO), -32001, "needs a token");
        peer.call(Method.HELLO, "token", SECRET);
        assertThat(peer.call(Method.BENCH_STATUS).members())
                .containsEntry("bench", "default")
                .containsEntry("nanos", 0L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "s", "SÉSAME", SECRET + " "})
    void aWrongTokenAdmitsNobody(String wrong) throws IOException {
        BridgePeer peer = connect();
        assertRefused(() -> peer.call(Method.HELLO, "token", wrong), -32001, "the token is wrong");
        assertRefused(() -> peer.call(Method.CLOCK_NOW), -32001, "needs a token");
    }

    @Test
    void aTokenInAFrameAdmitsThatConnectionOnly() throws IOException {
        BridgePeer peer = connect();
        peer.callAsFrame(Request.of(Method.HELLO, "token", SECRET));
        assertServed(peer);
        assertRefused(() -> connect().call(Method.CLOCK_NOW), -32001, "needs a token");
    }
}
