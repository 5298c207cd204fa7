package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.codec.FrameHeader;
import dev.blemu.protocol.codec.Frames;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.protocol.contract.Vectors;
import dev.blemu.server.net.ConnectionLimiter;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Each port's limit on connections, and the limit on large messages that are part-way in. */
class CrowdTest extends BridgeFixture {
    private final List<Socket> crowd = new ArrayList<>();

    @AfterEach
    void disperse() throws IOException {
        for (Socket socket : crowd) {
            socket.close();
        }
    }

    @Test
    void theBridgeRefusesOneTooManyInItsOwnEncodingUntilAnotherLeaves() throws IOException {
        List<BridgePeer> admitted = new ArrayList<>();
        while (admitted.size() < ConnectionLimiter.BRIDGE_CONNECTIONS) {
            admitted.add(connect());
            admitted.get(admitted.size() - 1).send(Frames.request(1, BridgePeer.READ_ID));
        }
        for (BridgePeer peer : admitted) {
            assertThat(peer.result().integer("value")).isEqualTo(0x80);
        }
        assertRefused(() -> connect().call("hello"), -32000, "2048 connections");
        BridgePeer binary = connect();
        binary.send(Frames.request(7, BridgePeer.READ_ID));
        byte[] reply = binary.next();
        assertThat(FrameHeader.read(reply).id()).isEqualTo(7);
        assertRefused(() -> Messages.result(reply), -32000, "2048 connections");
        assertThat(binary.isAtEnd()).isTrue();

        admitted.get(0).close();
        await().ignoreException(ProtocolException.class).untilAsserted(() -> assertServed(connect()));
    }

    @Test
    void aFullDashboardSaysSoAndLeavesTheBridgeAlone() throws IOException {
        InetSocketAddress web = server.serveDashboard(0);
        fill(web, ConnectionLimiter.WEB_CONNECTIONS);
        byte[] request = "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(StandardCharsets.US_ASCII);
        assertThat(new String(ask(web, request), StandardCharsets.UTF_8))
                .startsWith("HTTP/1.1 503")
                .contains("128 connections");
        assertServed(connect());
    }

    @Test
    void aFullUsbipPortIsBusy() throws IOException {
        InetSocketAddress usbip = server.serveUsbip("127.0.0.1", 0);
        fill(usbip, ConnectionLimiter.USBIP_CONNECTIONS);
        await().untilAsserted(() -> assertThat(ask(usbip, Vectors.hex("01 11 80 05 00 00 00 00")))
                .isEqualTo(Vectors.hex("01 11 00 03 00 00 00 02")));
    }

    @Test
    void stalledLargeMessagesAreLimitedAndHoldUpOnlyOtherLargeOnes() throws IOException {
        String start = "{" + " ".repeat(2 * Protocol.LARGE_MESSAGE_BYTES);
        String large = start + "\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"clock.now\"}\n";
        List<BridgePeer> stalled = new ArrayList<>();
        while (stalled.size() <= Protocol.MAX_LARGE_MESSAGES) {
            stalled.add(connect());
            stalled.get(stalled.size() - 1).send(start);
        }
        BridgePeer late =
                await().until(() -> firstAnswered(stalled), Optional::isPresent).orElseThrow();
        assertRefused(late::result, -32000, "already receiving 32 messages");
        late.send("\n");
        assertServed(late);

        stalled.get(stalled.indexOf(late) == 0 ? 1 : 0).abort();
        await().ignoreException(ProtocolException.class).until(() -> {
            late.send(large);
            return late.result().has("nanos");
        });
    }

    private static Optional<BridgePeer> firstAnswered(List<BridgePeer> peers) throws IOException {
        for (BridgePeer peer : peers) {
            if (peer.hasInput()) {
                return Optional.of(peer);
            }
        }
        return Optional.empty();
    }

    private void fill(InetSocketAddress port, int count) throws IOException {
        while (crowd.size() < count) {
            crowd.add(new Socket(port.getAddress(), port.getPort()));
        }
    }

    private byte[] ask(InetSocketAddress port, byte[] request) throws IOException {
        fill(port, crowd.size() + 1);
        Socket socket = crowd.get(crowd.size() - 1);
        socket.getOutputStream().write(request);
        return socket.getInputStream().readAllBytes();
    }
}
