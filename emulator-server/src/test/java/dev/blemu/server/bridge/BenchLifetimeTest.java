package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.blemu.protocol.codec.Json;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BenchLifetimeTest extends BridgeFixture {
    @Test
    void benchesShareNoRegistersTimeOrFaults() throws IOException {
        BridgePeer first = onNewBench();
        first.call("smbus.writeByteData", "address", 0x2C, "register", 0, "value", 7);
        first.call("fault.inject", "kind", "sda-stuck");
        for (BridgePeer other : List.of(onNewBench(), connect())) {
            assertThat(other.call("clock.now").whole("nanos")).isZero();
            assertThat(other.call("smbus.readByteData", "address", 0x2C, "register", 0)
                            .integer("value"))
                    .isEqualTo(0xFF);
        }
        assertThat(first.callAsFrame(BridgePeer.READ_ID).text("status")).isEqualTo("bus-busy");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBenchEndsWithItsConnectionUnlessKept(boolean abruptly) throws IOException {
        BridgePeer owner = onNewBench("name", "kept", "keep", true);
        owner.call("bench.create", "name", "passing");
        owner.call("bench.create");
        BridgePeer guest = connect();
        guest.call("bench.use", "bench", "PASSING");
        if (abruptly) {
            owner.abort();
        } else {
            owner.close();
        }
        await().untilAsserted(() -> {
            assertThat(names(guest)).containsExactly("default", "kept");
            assertRefused(() -> guest.call("clock.now"), -32000, "'passing' has been deleted");
        });
        guest.call("bench.use", "bench", "kept");
        assertServed(guest);
    }

    @Test
    void aFormerOwnerDoesNotTakeANewBenchOfTheSameNameAlong() throws IOException {
        BridgePeer former = onNewBench("name", "rig");
        BridgePeer owner = connect();
        owner.call("bench.delete", "bench", "rig");
        owner.call("bench.create", "name", "rig");
        former.halfClose();
        assertThat(former.isAtEnd()).isTrue();
        assertThat(names(owner)).containsExactly("default", "rig");
    }

    @Test
    void aRefusedRequestLeavesTheBenchesAndTheSelectionAlone() throws IOException {
        BridgePeer peer = onNewBench("name", "rig");
        assertRefused(() -> peer.call("bench.create", "name", "RIG"), -32602, "already a bench");
        assertRefused(() -> peer.call("bench.create", "board", "board.yaml"), -32602, "board.yaml");
        assertRefused(() -> peer.call("bench.create", "clock", "fast"), -32602, "realtime");
        assertRefused(() -> peer.call("bench.use", "bench", "rug"), -32602, "rug");
        assertRefused(() -> peer.call("bench.delete", "bench", "default"), -32602, "cannot be deleted");
        assertThat(names(peer)).containsExactly("default", "rig");
        assertThat(peer.call("bench.status").text("bench")).isEqualTo("rig");
    }

    @Test
    void aTransferWithABadLastMessageSendsNothing() throws IOException {
        BridgePeer peer = connect();
        List<Object> messages = List.of(
                Json.object("address", 0x2C, "write", List.of(0, 1)),
                Json.object("address", 0x2C, "write", List.of(256)));
        assertRefused(() -> peer.call("i2c.transfer", "messages", messages), -32602, "messages[1].write");
        assertThat(peer.call("clock.now").whole("nanos")).isZero();
    }

    @Test
    void likeCopiesTheSettingsButNotTheClock() throws IOException {
        onNewBench("name", "model", "board", "max17061-4x10", "corner", "min", "seed", 9, "clock", "realtime");
        assertThat(onNewBench("like", "model", "seed", 4).call("bench.status").members())
                .containsAllEntriesOf(Map.of("board", "max17061-4x10", "corner", "min", "seed", 4L, "clock", "manual"));
    }

    @Test
    void theRealtimeClockRunsByItselfAndAWaitLetsAtLeastItsTimePass() throws IOException {
        BridgePeer peer = onNewBench("clock", "realtime");
        peer.call("smbus.writeByteData", "address", 0x2C, "register", 1, "value", 5);
        await().until(() ->
                peer.call("signal.get", "names", List.of("state")).text("state").equals("running"));
        long before = peer.call("clock.now").whole("nanos");
        peer.send(BridgePeer.line(1, "clock.advance", "by", "30ms"));
        peer.halfClose();
        assertThat(peer.result().whole("nanos")).isGreaterThanOrEqualTo(before + 30_000_000);
    }

    private static List<String> names(BridgePeer peer) throws IOException {
        return peer.call("bench.list").objects("benches").stream()
                .map(bench -> bench.text("bench"))
                .toList();
    }
}
