package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class LoggingTest extends BridgeFixture {
    private final Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    private final ListAppender<ILoggingEvent> log = new ListAppender<>();

    @BeforeEach
    void listen() {
        log.list = new CopyOnWriteArrayList<>();
        log.start();
        root.addAppender(log);
    }

    @AfterEach
    void stopListening() {
        root.detachAppender(log);
    }

    @Test
    void aMistakeInALoopIsLoggedOnceForEachPowerOfTen() throws IOException {
        BridgePeer peer = connect();
        for (int round = 0; round < 500; round++) {
            peer.call("smbus.writeByteData", "address", 0x2C, "register", "id", "value", 0);
        }
        assertThat(lines())
                .hasSize(3)
                .allMatch(line -> line.contains("[read-only-write]"))
                .last()
                .asString()
                .endsWith("100 times");
        assertThat(peer.call("bench.warnings").objects("warnings").get(0).integer("count"))
                .isEqualTo(500);
    }

    @Test
    void ordinaryTrafficBadInputAndLostConnectionsLogNothing() throws IOException {
        BridgePeer peer = connect();
        assertServed(peer);
        peer.send("nonsense\n");
        assertRefused(peer::result, -32700, "nonsense");
        BridgePeer lost = onNewBench();
        lost.send("{");
        lost.abort();
        await().until(() -> peer.call("bench.list").list("benches").size() == 1);
        assertThat(lines()).isEmpty();
    }

    private List<String> lines() {
        return log.list.stream()
                .filter(event -> event.getLevel().isGreaterOrEqual(Level.INFO))
                .map(ILoggingEvent::getFormattedMessage)
                .toList();
    }
}
