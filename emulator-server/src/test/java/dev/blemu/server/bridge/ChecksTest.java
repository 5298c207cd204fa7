package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Waits that end on a check, and monitors, between several connections and on both clocks. */
class ChecksTest extends BridgeFixture {
    @Test
    void onTheRealtimeClockTheMomentIsExactToo() throws IOException {
        BridgePeer peer = onNewBench("clock", "realtime");
        peer.call("events.subscribe", "types", List.of("fault"));
        peer.call("monitor.start", "check", "read id == 0x80", "bus", true);
        peer.call("fault.inject", "kind", "sda-stuck", "after", "20ms", "for", "1us");
        long injected = peer.nextEvent().whole("nanos");
        peer.call("clock.advanceToEvent", "by", "1h", "types", List.of(), "monitor", 1);
        assertThat(peer.call("monitor.stop", "id", 1).whole("at")).isEqualTo(injected + 20_000_000);
        assertThat(peer.call("clock.advanceWhile", "check", "get state == off", "by", "5ms")
                        .members())
                .containsEntry("holds", true);
    }

    @Test
    void aMonitorSeesWhatAnotherConnectionDoesAndIsNotItsToStop() throws IOException {
        BridgePeer watcher = connect();
        BridgePeer driver = connect();
        watcher.call("monitor.start", "check", "read control.BL_CTL == off");
        driver.call("smbus.writeByteData", "address", 0x2C, "register", 1, "value", 5);
        driver.call("smbus.writeByteData", "address", 0x2C, "register", 1, "value", 4);
        assertRefused(() -> driver.call("monitor.stop", "id", 1), -32602, "no monitor 1");
        // The data byte is in after a start and 26 more bits.
        assertThat(watcher.call("monitor.stop", "id", 1).members())
                .containsEntry("at", 270_000L)
                .containsEntry("value", 5L);
    }

    @Test
    void aWaitForAnEventSeesOneOfACycleThatWasBeingSkipped() throws IOException {
        BridgePeer peer = onNewBench("board", "max8595x");
        peer.call("signal.set", "name", "CTRL", "value", "1.5V");
        peer.call("fault.inject", "kind", "led-open", "string", 1);
        long now = peer.call("clock.advance", "by", "1min").whole("nanos");
        for (int round = 0; round < 20; round++) {
            long next = peer.call("clock.advanceToEvent", "by", "1h", "types", List.of("state"))
                    .whole("nanos");
            assertThat(next - now).isBetween(1L, 1_000_000_000L);
            now = next;
        }
    }

    @Test
    void monitorsHaveALimit() throws IOException {
        BridgePeer peer = connect();
        for (int count = peer.call("hello").object("limits").integer("monitors"); count > 0; count--) {
            peer.call("monitor.start", "check", "get IN > 0V");
        }
        assertRefused(() -> peer.call("monitor.start", "check", "get IN > 0V"), -32000, "the limit");
        peer.call("monitor.stop", "id", 1);
        assertThat(peer.call("monitor.start", "check", "get IN > 0V").has("id")).isTrue();
    }
}
