package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.Fields;
import dev.blemu.protocol.JsonRpc;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.contract.Schemas;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class EventsTest extends BridgeFixture {
    @Test
    void anIdleSubscriberHearsAnotherClientButOnlyTheTypesItChose() throws IOException {
        BridgePeer watcher = connect();
        assertThat(watcher.call(Method.EVENTS_SUBSCRIBE, "types", List.of("FAULTS"))
                        .texts("types"))
                .containsExactly("fault");
        BridgePeer driver = connect();
        driver.call(Method.FAULT_INJECT, "kind", "address-nack", "after", "1ms", "count", 1);
        driver.call(Method.CLOCK_ADVANCE, "by", "2ms");
        driver.callAsFrame(BridgePeer.READ_ID);
        for (String change : List.of("injected", "began", "struck", "ended")) {
            assertThat(watcher.nextEvent().text("change")).isEqualTo(change);
        }
    }

    @Test
    void aSubscriptionFollowsTheSelectedBench() throws IOException {
        BridgePeer watcher = connect();
        watcher.call(Method.EVENTS_SUBSCRIBE, "types", List.of("transfer"));
        watcher.call(Method.BENCH_CREATE, "name", "mine");
        watcher.call(Method.BENCH_USE, "bench", "mine");
        assertServed(connect());
        assertServed(watcher);
        assertThat(watcher.takeEvents())
                .map(event -> event.object("params").text("bench"))
                .containsExactly("mine");
    }

    @Test
    void aRefusedSubscriptionChangesNothing() throws IOException {
        BridgePeer peer = onNewBench("name", "gone");
        assertRefused(() -> peer.call(Method.EVENTS_SUBSCRIBE, "types", List.of("transfer", "smoke")), -32602, "smoke");
        peer.call(Method.BENCH_DELETE, "bench", "gone");
        assertRefused(() -> peer.call(Method.EVENTS_SUBSCRIBE), -32000, "deleted");
        peer.call(Method.BENCH_USE, "bench", "default");
        assertServed(peer);
        assertThat(peer.takeEvents()).isEmpty();
    }

    @Test
    void aRealtimeBenchSendsEventsWithNobodyAsking() throws IOException {
        BridgePeer peer = onNewBench("clock", "realtime");
        peer.call(Method.EVENTS_SUBSCRIBE, "types", List.of("fault"));
        peer.call(Method.FAULT_INJECT, "kind", "sda-stuck", "after", "20ms");
        long injected = peer.nextEvent().whole("nanos");
        assertThat(peer.nextEvent().members())
                .containsEntry("change", "began")
                .containsEntry("nanos", injected + 20_000_000);
    }

    @Test
    void eventsBeyondTheQueueAreCountedWhereTheyWereDropped() throws IOException {
        BridgePeer watcher = connect();
        for (int fault = 0; fault < 1000; fault++) {
            watcher.call(Method.FAULT_INJECT, "kind", "sda-stuck");
        }
        watcher.call(Method.BENCH_SNAPSHOT, "name", "armed");
        watcher.call(Method.EVENTS_SUBSCRIBE, "types", List.of("fault"));
        // Events wait while a batch's line is open, so all 12 000 meet the queue, whatever the socket's buffers hold.
        List<Object> batch = new ArrayList<>();
        for (int round = 0; round < 12; round++) {
            batch.add(JsonRpc.request(1, Request.of(Method.BENCH_RESTORE, "name", "armed")));
            batch.add(JsonRpc.request(2, Request.of(Method.FAULT_CLEAR)));
        }
        batch.add(JsonRpc.request(3, Request.of(Method.CLOCK_NOW)));
        watcher.send(JsonRpc.line(batch));
        watcher.nextReply();
        watcher.call(Method.FAULT_INJECT, "kind", "scl-stuck");

        List<Fields> events = watcher.takeEvents();
        assertThat(events).hasSize(10_002);
        Schemas.assertEvent(events.get(10_000));
        assertThat(events.get(10_000).object("params")).isEqualTo(Fields.of("type", "missed", "count", 2000L));
        assertThat(events.get(10_001).object("params").text("kind")).isEqualTo("scl-stuck");
    }
}
