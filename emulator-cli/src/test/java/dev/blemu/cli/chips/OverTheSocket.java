package dev.blemu.cli.chips;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.blemu.client.Blemu;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import dev.blemu.server.Server;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** Tests that reach a chip only as a user does: through a server and the Java client. */
abstract class OverTheSocket {
    private static Server server;

    Blemu bench;

    @BeforeAll
    static void startServer() throws IOException {
        server = Server.onLoopback();
    }

    @AfterAll
    static void stopServer() {
        server.close();
    }

    @BeforeEach
    void connect() {
        bench = Blemu.connect(server.address().getHostString(), server.address().getPort());
    }

    @AfterEach
    void disconnect() {
        bench.close();
    }

    void board(String name) {
        bench.createBench(name);
    }

    /** A built-in board with some of its chip's keys changed. */
    void board(String name, Map<String, Object> chip) {
        bench.createBench(Map.of("board", Map.of("extends", name, "chips", Map.of(name, chip))));
    }

    void pass(String time) {
        bench.advance(Duration.ofNanos(Values.nanos(time)));
    }

    /** Sets an input, and gives the circuit time to settle. */
    void drive(String signal, String value) {
        bench.set(signal, value);
        pass("100ms");
    }

    String state() {
        return bench.getWord("state");
    }

    void assertNear(String signal, double expected, double percent) {
        assertThat(bench.get(signal)).as(signal).isCloseTo(expected, withinPercentage(percent));
    }

    void assertDark(String signal) {
        assertThat(bench.get(signal)).as(signal).isLessThan(1e-6);
    }

    List<String> warnings() {
        return new Fields(bench.call("bench.warnings", Map.of()))
                .objects("warnings").stream()
                        .map(warning -> warning.text("code"))
                        .toList();
    }

    List<Fields> events() {
        return Stream.generate(() -> bench.nextEvent(Duration.ZERO))
                .takeWhile(Optional::isPresent)
                .map(event -> new Fields(event.get()))
                .toList();
    }

    /** PWM made edge by edge, as a host that has only a GPIO makes it. */
    void toggle(String pin, String high, String low, int periods) {
        for (int period = 0; period < periods; period++) {
            bench.set(pin, "high");
            pass(high);
            bench.set(pin, "low");
            pass(low);
        }
    }
}
