package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.blemu.core.board.Boards;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.bench.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each limit on what a client may keep lies exactly where {@code hello} says. */
class LimitsTest extends BridgeFixture {
    @Override
    Limits limits() {
        return new Limits(5, 3, 10);
    }

    @Test
    void snapshotsAreLimitedButANameCanBeReused() throws IOException {
        BridgePeer peer = connect();
        fill(peer, "snapshots", number -> BridgePeer.line(1, "bench.snapshot", "name", "s" + number));
        assertRefused(() -> peer.call("bench.snapshot", "name", "more"), -32000, "3 snapshots");
        assertThat(peer.call("bench.snapshot", "name", "s0").whole("nanos")).isZero();
    }

    @Test
    void pendingFaultsAreLimited() throws IOException {
        BridgePeer peer = connect();
        fill(peer, "faults", number -> BridgePeer.line(1, "fault.inject", "kind", "sda-stuck", "after", "1h"));
        assertRefused(() -> peer.call("fault.inject", "kind", "sda-stuck"), -32000, "1024");
        assertServed(peer);
    }

    @Test
    void benchesAreLimitedAndComeFreeWithTheirOwner() throws IOException {
        BridgePeer owner = connect();
        // The bench "default" is one of them.
        fill(owner, "benches", number -> BridgePeer.line(1, number == 0 ? "clock.now" : "bench.create"));
        BridgePeer other = connect();
        assertRefused(() -> other.call("bench.create"), -32000, "5 benches");
        owner.abort();
        await().ignoreException(ProtocolException.class)
                .until(() -> other.call("bench.create").has("bench"));
    }

    @Test
    void aBoardIsRefusedPastItsDepthOrWithAnAlias(@TempDir Path folder) throws IOException {
        BridgePeer peer = connect();
        int depth = limit(peer, "boardDepth");
        String deepest = "[".repeat(depth) + "1" + "]".repeat(depth);
        Path file = folder.resolve("board.yaml");
        assertThatThrownBy(() -> read(file, deepest)).message().doesNotContain("deep");
        assertThatThrownBy(() -> read(file, "[" + deepest + "]")).hasMessageContaining("more than " + depth + " deep");
        assertThatThrownBy(() -> read(file, "[".repeat(100_000))).hasMessageContaining("more than " + depth + " deep");
        assertRefused(
                () -> peer.call("bench.create", "board", Map.of("chips", Json.parse(deepest))),
                -32602,
                "more than " + depth + " deep");
        assertThat(limit(peer, "yamlAliases")).isZero();
        assertThatThrownBy(() -> read(file, "a: &a [1, 1]\nb: [*a, *a]")).hasMessageContaining("aliases");
    }

    @Test
    void longTransfersFillASubscribersQueueByTheirBytes() throws IOException {
        BridgePeer peer = connect();
        peer.call("events.subscribe", "types", List.of("transfer"));
        int fit = limit(peer, "queuedBytes") / 8192;
        // Within a batch's line no event is sent, so they queue as they would for a slow reader.
        List<Object> batch = new ArrayList<>(List.of(JsonRpc.request(1, Messages.request("clock.now"))));
        Request<?> read =
                Messages.request("i2c.transfer", "messages", List.of(Json.object("address", 0x2D, "read", 8192)));
        batch.addAll(Collections.nCopies(fit + 4, JsonRpc.request(2, read)));
        batch.add(JsonRpc.request(3, Messages.request("clock.now")));
        peer.send(JsonRpc.line(batch));
        peer.nextReply();
        for (int event = 0; event < fit; event++) {
            assertThat(peer.nextEvent().text("type")).isEqualTo("transfer");
        }
        assertThat(peer.nextEvent().members()).isEqualTo(Map.of("type", "missed", "count", 4L));
        peer.callAsFrame(read);
        assertThat(peer.nextEvent().text("type")).isEqualTo("transfer");
    }

    private static void read(Path file, String text) throws IOException {
        Boards.of(Boards.document(Files.writeString(file, text), opened -> {}));
    }

    private static int limit(BridgePeer peer, String name) throws IOException {
        return peer.call("hello").object("limits").integer(name);
    }

    private static void fill(BridgePeer peer, String name, IntFunction<byte[]> request) throws IOException {
        int limit = limit(peer, name);
        for (int from = 0; from < limit; from += 100) {
            byte[][] burst = IntStream.range(from, Math.min(limit, from + 100))
                    .mapToObj(request)
                    .toArray(byte[][]::new);
            peer.send(burst);
            for (int reply = 0; reply < burst.length; reply++) {
                peer.result();
            }
        }
    }
}
