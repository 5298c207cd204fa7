package dev.blemu.client;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.blemu.server.Server;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HexFormat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The client against a socket that is no blemu server. */
class BadPeerTest {
    private ServerSocket listener;
    private String address;

    @BeforeEach
    void listen() throws IOException {
        listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        address = Server.hostAndPort((InetSocketAddress) listener.getLocalSocketAddress());
    }

    @AfterEach
    void close() throws IOException {
        listener.close();
    }

    @Test
    void silenceTimesOutAndEndsTheConnection() {
        try (Blemu blemu = Blemu.connect(address, Duration.ofMillis(200))) {
            assertThatThrownBy(blemu::now)
                    .isInstanceOf(ConnectionException.class)
                    .hasMessage("no answer from " + address + " within 200 ms");
            assertThatThrownBy(blemu::now)
                    .isInstanceOf(ConnectionException.class)
                    .hasMessageEndingWith("is closed");
        }
    }

    @Test
    void aPortWithoutAServerIsNamed() throws IOException {
        // Bound but not listening, so that nothing else can take the port.
        try (Socket held = new Socket()) {
            held.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0));
            assertThatThrownBy(() -> Blemu.connect("127.0.0.1", held.getLocalPort()))
                    .isInstanceOf(ConnectionException.class)
                    .hasMessageStartingWith("no blemu server at 127.0.0.1:" + held.getLocalPort());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "HTTP/1.1 400 Bad Request",
                "[]",
                "{}",
                "{\"id\":2,\"result\":{\"nanos\":0}}",
                "{\"id\":1,\"result\":7}"
            })
    void aLineThatIsNotTheReplyIsRefused(String line) throws IOException {
        assertAnswerFails((line + "\n").getBytes(StandardCharsets.UTF_8), "does not answer as a blemu server does");
    }

    @ParameterizedTest
    @CsvSource({
        "B1 01 08 00 00 00 02 00 00 00 41 80 00 00 00 00 00 00 00 00, does not answer as a blemu server does",
        "B1 01 08 00 00 00 01 00 00 00 41 00 00 00 00 00 00 00 00 00, does not answer as a blemu server does",
        "B1 01 01 00 00 00 01 00 00 00 41 80 00, does not answer as a blemu server does",
        "B1 01 08 00 00 00 01 00 00 00 41 80 00, was lost"
    })
    void aFrameThatIsNotTheReplyIsRefused(String hex, String says) throws IOException {
        assertAnswerFails(HexFormat.ofDelimiter(" ").parseHex(hex), says);
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1:0", "127.0.0.1:65536", "127.0.0.1:port", "127.0.0.1:1:2", "999999"})
    void aMalformedAddressIsRefusedBeforeConnecting(String malformed) {
        assertThatThrownBy(() -> Blemu.connect(malformed, Duration.ofSeconds(1)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("HOST:PORT");
    }

    private void assertAnswerFails(byte[] answer, String says) throws IOException {
        try (Blemu blemu = Blemu.connect(address, Duration.ofSeconds(30));
                Socket peer = listener.accept()) {
            peer.getOutputStream().write(answer);
            peer.shutdownOutput();
            assertThatThrownBy(blemu::now)
                    .isInstanceOf(ConnectionException.class)
                    .hasMessageEndingWith(says);
        }
    }
}
