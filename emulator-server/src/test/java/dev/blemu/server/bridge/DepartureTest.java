package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.codec.Frames;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.net.InputThrottle;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a client held is released when it goes, whatever it was doing. */
class DepartureTest extends BridgeFixture {
    private static final Request<?> AN_HOUR = Messages.request("clock.advance", "by", "3600000000000ns");

    @ParameterizedTest
    @CsvSource({"false, 0", "true, 0", "false, 1000", "true, 1000"})
    void aBenchGoesWithAClientThatClosesInTheMiddleOfAWait(boolean asFrame, int pipelined) throws IOException {
        BridgePeer waiter = onNewBench("clock", "realtime");
        waiter.send(asFrame ? Frames.request(1, AN_HOUR) : JsonRpc.line(JsonRpc.request(1, AN_HOUR)));
        waiter.send(Collections.nCopies(pipelined, Frames.request(2, BridgePeer.READ_ID))
                .toArray(byte[][]::new));
        waiter.close();
        awaitOnlyTheDefaultBench();
    }

    @Test
    void aClientThatIsNoLongerReadFromIsStillMissed() throws IOException {
        BridgePeer waiter = onNewBench("clock", "realtime");
        waiter.send(JsonRpc.line(JsonRpc.request(1, AN_HOUR)));
        waiter.send(" ".repeat(InputThrottle.READ_AHEAD_BYTES + 4096));
        await().until(waiter::hasInput);
        waiter.abort();
        awaitOnlyTheDefaultBench();
    }

    @Test
    void aClientThatOnlyHalfClosesGetsItsRepliesWholeAfterALongWait() throws IOException {
        Request<?> wait = Messages.request("clock.advance", "by", "1200000000ns");
        List<BridgePeer> waiters = new ArrayList<>();
        for (byte[] request : List.of(Frames.request(1, wait), JsonRpc.line(JsonRpc.request(1, wait)))) {
            BridgePeer waiter = onNewBench("clock", "realtime");
            waiter.send(request, Frames.request(2, BridgePeer.READ_ID));
            waiter.halfClose();
            waiters.add(waiter);
        }
        for (BridgePeer waiter : waiters) {
            assertThat(waiter.result().whole("nanos")).isGreaterThanOrEqualTo(1_200_000_000);
            assertThat(waiter.result().integer("value")).isEqualTo(0x80);
            assertThat(waiter.isAtEnd()).isTrue();
        }
    }

    @Test
    void aBenchGoesWithAClientThatNeverRead() throws IOException {
        BridgePeer deaf = onNewBench();
        deaf.send(Collections.nCopies(600, BridgePeer.line(1, "bench.describe")).toArray(byte[][]::new));
        await().until(deaf::hasInput);
        deaf.close();
        awaitOnlyTheDefaultBench();
    }

    @Test
    void aSubscriberIsToldOnceThatItsBenchHasGoneWhateverItAskedFor() throws IOException {
        BridgePeer owner = onNewBench("name", "rig");
        owner.call("clock.advance", "by", "5ms");
        BridgePeer watcher = connect();
        watcher.call("bench.use", "bench", "rig");
        watcher.call("events.subscribe", "types", List.of("pin"));
        connect().call("bench.delete", "bench", "rig");
        assertThat(watcher.nextEvent().members())
                .isEqualTo(Map.of("type", "deleted", "bench", "rig", "nanos", 5_000_000L));
        owner.halfClose();
        assertThat(owner.isAtEnd()).isTrue();
        assertThatThrownBy(() -> watcher.call("bench.create", "like", "rig"))
                .isInstanceOfSatisfying(
                        ProtocolException.class,
                        error -> assertThat(error.field()).hasValue("like"));
        assertThat(watcher.takeEvents()).isEmpty();
    }

    private void awaitOnlyTheDefaultBench() throws IOException {
        BridgePeer other = connect();
        await().atMost(Duration.ofSeconds(30))
                .until(() -> other.call("bench.list").list("benches").size() == 1);
    }
}
