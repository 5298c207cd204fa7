package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.protocol.contract.Schemas;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class EventsTest extends BridgeFixture {
    @Test
    void anIdleSubscriberHearsAnotherClientButOnlyTheTypesItChose() throws IOException {
        BridgePeer watcher = connect();
        assertThat(watcher.call("events.subscribe", "types", List.of("FAULTS")).texts("types"))
                .containsExactly("fault");
        BridgePeer driver = connect();
        driver.call("fault.inject", "kind", "address-nack", "after", "1ms", "count", 1);
        driver.call("clock.advance", "by", "2ms");
        driver.callAsFrame(BridgePeer.READ_ID);
        for (String change : List.of("injected", "began", "struck", "ended")) {
            assertThat(watcher.nextEvent().text("change")).isEqualTo(change);
        }
    }

    @Test
    void aSubscriptionFollowsTheSelectedBench() throws IOException {
        BridgePeer watcher = connect();
        watcher.call("events.subscribe", "types", List.of("transfer"));
        watcher.call("bench.create", "name", "mine");
        watcher.call("bench.use", "bench", "mine");
        assertServed(connect());
        assertServed(watcher);
        assertThat(watcher.takeEvents())
                .map(event -> event.object("params").text("bench"))
                .containsExactly("mine");
    }

    @Test
    void aRefusedSubscriptionChangesNothing() throws IOException {
        BridgePeer peer = onNewBench("name", "gone");
        assertRefused(() -> peer.call("events.subscribe", "types", List.of("transfer", "smoke")), -32602, "smoke");
        peer.call("bench.delete", "bench", "gone");
        assertRefused(() -> peer.call("events.subscribe"), -32000, "deleted");
        peer.call("bench.use", "bench", "default");
        assertServed(peer);
        assertThat(peer.takeEvents()).isEmpty();
    }

    @Test
    void aRealtimeBenchSendsEventsWithNobodyAsking() throws IOException {
        BridgePeer peer = onNewBench("clock", "realtime");
        peer.call("events.subscribe", "types", List.of("fault"));
        peer.call("fault.inject", "kind", "sda-stuck", "after", "20ms");
        long injected = peer.nextEvent().whole("nanos");
        assertThat(peer.nextEvent().members())
                .containsEntry("change", "began")
                .containsEntry("nanos", injected + 20_000_000);
    }

    @Test
    void eventsBeyondTheQueueAreCountedWhereTheyWereDropped() throws IOException {
        BridgePeer watcher = connect();
        for (int fault = 0; fault < 1000; fault++) {
            watcher.call("fault.inject", "kind", "sda-stuck");
        }
        watcher.call("bench.snapshot", "name", "armed");
        watcher.call("events.subscribe", "types", List.of("fault"));
        // Events wait while a batch's line is open, so all 12 000 meet the queue, whatever the socket's buffers hold.
        List<Object> batch = new ArrayList<>();
        for (int round = 0; round < 12; round++) {
            batch.add(JsonRpc.request(1, Messages.request("bench.restore", "name", "armed")));
            batch.add(JsonRpc.request(2, Messages.request("fault.clear")));
        }
        batch.add(JsonRpc.request(3, Messages.request("clock.now")));
        watcher.send(JsonRpc.line(batch));
        watcher.nextReply();
        watcher.call("fault.inject", "kind", "scl-stuck");

        List<Fields> events = watcher.takeEvents();
        assertThat(events).hasSize(10_002);
        Schemas.assertEvent(events.get(10_000));
        assertThat(events.get(10_000).object("params")).isEqualTo(Fields.of("type", "missed", "count", 2000L));
        assertThat(events.get(10_001).object("params").text("kind")).isEqualTo("scl-stuck");
    }

    @Test
    void aSubscriberCanAskForEachEventAsText() throws IOException {
        BridgePeer peer = onNewBench();
        peer.call("events.subscribe", "types", List.of("transfer"), "text", true);
        peer.call("smbus.writeByteData", "address", 0x2C, "register", 1, "value", 5);
        peer.call("events.subscribe", "types", List.of("transfer"));
        peer.callAsFrame(BridgePeer.READ_ID);

        assertThat(peer.nextEvent().text("text"))
                .isEqualTo("    0.290 ms  transfer  write control 0x05 (PWM_MD BL_CTL)");
        assertThat(peer.nextEvent().has("text")).isFalse();
    }
}
