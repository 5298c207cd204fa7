package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.codec.FrameHeader;
import dev.blemu.protocol.codec.Frames;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.protocol.contract.Vectors;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ManyClientsTest extends BridgeFixture {
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    @Test
    void pipelinedRequestsInBothEncodingsAreAnsweredInOrderAfterAHalfClose() throws Exception {
        BridgePeer peer = connect();
        byte[][] requests = IntStream.range(0, 3000)
                .mapToObj(id -> id % 3 == 0
                        ? BridgePeer.line(id, "clock.advance", "by", "1us")
                        : Frames.request(id, Messages.request("clock.advance", "by", "1000ns")))
                .toArray(byte[][]::new);
        Future<?> sender = threads.submit(() -> {
            peer.send(requests);
            peer.halfClose();
            return null;
        });
        for (int id = 0; id < requests.length; id++) {
            byte[] reply = peer.next();
            assertThat(
                            id % 3 == 0
                                    ? Fields.from(Json.parse(reply)).integer("id")
                                    : FrameHeader.read(reply).id())
                    .isEqualTo(id);
            assertThat(Messages.result(reply).whole("nanos")).isEqualTo(1000L * (id + 1));
        }
        sender.get();
        assertThat(peer.isAtEnd()).isTrue();
    }

    @Test
    void noClientGetsBetweenTheMessagesOfAnothersTransfer() throws Exception {
        List<Callable<Set<Object>>> clients = new ArrayList<>();
        for (int client = 0; client < 16; client++) {
            BridgePeer peer = connect();
            Request<?> storeAndReadBack = Messages.request(
                    "i2c.transfer",
                    "messages",
                    List.of(
                            Json.object("address", 0x2C, "write", List.of(0, client)),
                            Json.object("address", 0x2C, "read", 1)));
            clients.add(() -> {
                Set<Object> seen = new HashSet<>();
                for (int round = 0; round < 100; round++) {
                    seen.add(peer.callAsFrame(storeAndReadBack).get("data"));
                }
                return seen;
            });
        }
        long client = 0;
        for (Future<Set<Object>> seen : threads.invokeAll(clients)) {
            assertThat(seen.get()).containsExactly(List.of(List.of(client++)));
        }
        // Two starts, five bytes and a stop are 48 bits of 10 us.
        assertThat(connect().call("clock.now").whole("nanos")).isEqualTo(16 * 100 * 480_000L);
    }

    @Test
    void aRealtimeWaitHoldsUpOnlyItsOwnConnection() throws IOException {
        BridgePeer waiter = onNewBench("name", "live", "clock", "realtime");
        waiter.send(
                BridgePeer.line(1, "clock.now"),
                BridgePeer.line(2, "clock.advance", "by", "1h"),
                BridgePeer.line(3, "clock.now"));
        waiter.result();
        for (BridgePeer other : onEveryThread()) {
            other.call("bench.use", "bench", "live");
            assertServed(other);
        }
        assertThat(waiter.hasInput()).isFalse();
    }

    @Test
    void othersSeeABusyBenchInTheMiddleOfALongWait() throws IOException {
        BridgePeer waiter = connect();
        waiter.call("smbus.writeByteData", "address", 0x2C, "register", 1, "value", 5);
        // A supply that keeps restarting the chip while the heat drifts leaves no cycle to skip.
        waiter.call("signal.set", "name", "ambient", "value", "ramp 30C 10000h");
        waiter.call("signal.set", "name", "IN", "value", "pwm 1kHz 50% 12V");
        long start = waiter.call("clock.now").whole("nanos");
        waiter.send(BridgePeer.line(1, "clock.advance", "by", "10000h"));
        for (BridgePeer other : onEveryThread()) {
            await().until(() -> other.call("clock.now").whole("nanos") > start);
        }
        assertThat(waiter.hasInput()).isFalse();
    }

    @Test
    void aLongBatchTakesTurnsWithOtherClients() throws IOException {
        BridgePeer busy = connect();
        List<BridgePeer> others = onEveryThread();
        Map<String, Object> slow = JsonRpc.request(
                0,
                Messages.request(
                        "i2c.transfer",
                        "messages",
                        Collections.nCopies(24, Json.object("address", 0x2C, "read", 8192))));
        slow.remove("id");
        busy.send(JsonRpc.line(Collections.nCopies(Protocol.MAX_BATCH, slow)), BridgePeer.line(1, "clock.now"));
        for (BridgePeer other : others) {
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> other.call("clock.now").whole("nanos") > 0);
        }
        assertThat(busy.hasInput()).isFalse();
    }

    @Test
    void clientsThatStallOrVanishDisturbNobody() throws IOException {
        connect().send(Vectors.hex("B1 01 00 00 10 00 01 00 00 00 20 00 01"));
        connect().send("{\"jsonrpc\":");
        BridgePeer deaf = connect();
        deaf.send(Collections.nCopies(600, BridgePeer.line(1, "bench.describe")).toArray(byte[][]::new));
        BridgePeer gone = connect();
        gone.send(BridgePeer.line(1, "bench.describe"));
        gone.abort();
        for (BridgePeer other : onEveryThread()) {
            assertServed(other);
        }
        for (int reply = 0; reply < 600; reply++) {
            assertThat(deaf.next()).endsWith('}', '}', '\n');
        }
    }

    @Test
    void theErrorForAnOversizedFrameOutlivesItsUnreadPayload() throws IOException {
        BridgePeer peer = connect();
        peer.send(Vectors.hex("B1 01 00 00 20 00 01 00 00 00 20 00"), new byte[2 << 20]);
        assertRefused(peer::result, -32600, "2097152 bytes; the limit is 1048576");
        assertThat(peer.isAtEnd()).isTrue();
    }
}
