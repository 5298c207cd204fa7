package dev.blemu.server.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.Server;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebPortTest {
    private static final String UPGRADE =
            "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n";

    @AutoClose
    private final Server server = Server.onLoopback();

    private final InetSocketAddress web = server.serveDashboard(0);

    @AutoClose
    private final Page page = new Page(web);

    WebPortTest() throws IOException {}

    @ParameterizedTest
    @CsvSource({
        "/, text/html, <title>blemu</title>",
        "/?from=bookmark, text/html, <title>blemu</title>",
        "/main.js, text/javascript, import",
        "/vendor/uplot.js, text/javascript, uPlot as default",
        "/vendor/uplot.css, text/css, .uplot"
    })
    void thePageAndItsLibraryComeFromTheClassPath(String path, String type, String content) throws IOException {
        assertThat(http("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n"))
                .startsWith("HTTP/1.1 200")
                .contains("content-type: " + type, "default-src 'self'", "frame-ancestors 'none'", content);
    }

    @ParameterizedTest
    @CsvSource({
        "GET /missing.js HTTP/1.1, 404",
        "GET /../Asset.class HTTP/1.1, 404",
        "GET /%zz HTTP/1.1, 404",
        "POST / HTTP/1.1, 405",
        "GET /ws HTTP/1.1, 426",
        "'{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"hello\"}', 400"
    })
    void anythingElseIsRefusedWithItsStatus(String line, int status) throws IOException {
        assertThat(http(line + "\r\nHost: localhost\r\n")).startsWith("HTTP/1.1 " + status);
    }

    @Test
    void headHasNoBody() throws IOException {
        assertThat(http("HEAD / HTTP/1.1\r\nHost: localhost\r\n"))
                .startsWith("HTTP/1.1 200")
                .endsWith("\r\n\r\n");
    }

    @Test
    void anotherSiteGetsNeitherThePageNorTheSocket() throws IOException {
        assertThat(http("GET / HTTP/1.1\r\nHost: other.test\r\n")).startsWith("HTTP/1.1 403");
        assertThat(http("GET /ws HTTP/1.1\r\nHost: localhost\r\nOrigin: http://other.test\r\n" + UPGRADE))
                .startsWith("HTTP/1.1 403");
    }

    @Test
    void aMessageMaySpanLinesAndFragments() throws InterruptedException {
        page.socket
                .sendText("{\n  \"jsonrpc\": \"2.0\",\n  \"id\": \"µ\",\n", false)
                .join();
        page.send("  \"method\": \"clock.now\"\n}");
        assertThat(page.next()).isEqualTo("{\"jsonrpc\":\"2.0\",\"id\":\"µ\",\"result\":{\"nanos\":0}}");
    }

    @Test
    void aLongBatchIsAnsweredInOneMessage() throws InterruptedException {
        page.send(describes(20));
        assertThat((List<?>) Json.parse(page.next())).hasSize(20);
    }

    @Test
    void badJsonIsAnErrorAndTheSocketCarriesOn() throws InterruptedException {
        page.send("{nonsense");
        assertThat(page.next()).contains("-32700");
        assertThat(page.result("smbus.readByteData", "address", 0x2C, "register", 3)
                        .whole("value"))
                .isEqualTo(0x80);
    }

    @Test
    void aPingIsAnsweredAndABinaryMessageClosesTheSocket() throws InterruptedException {
        page.socket.sendPing(StandardCharsets.UTF_8.encode("there?")).join();
        assertThat(page.next()).isEqualTo("pong there?");
        page.socket.sendBinary(ByteBuffer.allocate(1), true).join();
        assertThat(page.next()).isEqualTo("closed 1003");
    }

    @Test
    void aBenchEndsWithTheSocketThatMadeIt() throws InterruptedException {
        try (Page other = new Page(web)) {
            other.result("bench.create", "name", "brief");
            assertThat(page.result("bench.list").list("benches")).hasSize(2);
        }
        await().until(() -> page.result("bench.list").list("benches").size() == 1);
    }

    @Test
    void theServersTokenIsNeededOnTheSocketToo() throws IOException, InterruptedException {
        try (Server locked = new Server("127.0.0.1", 0, SessionRequest.CreateBench.DEFAULTS, Optional.of("sesame"));
                Page visitor = new Page(locked.serveDashboard(0))) {
            assertThat(visitor.call("bench.status").object("error").whole("code"))
                    .isEqualTo(ProtocolException.UNAUTHORIZED);
            assertThat(visitor.call("hello", "token", "barley").members()).containsKey("error");
            visitor.result("hello", "token", "sesame");
            assertThat(visitor.result("bench.status").text("bench")).isEqualTo("default");
        }
    }

    @Test
    void aPageThatStopsReadingDoesNotHoldUpTheBench() throws InterruptedException {
        page.result("events.subscribe", "types", List.of("transfer"));
        // These replies are more than the sockets' buffers hold, and the events that follow more than the page's queue.
        page.send(describes(1000));
        String reads = Json.write(Collections.nCopies(
                1000,
                Json.object(
                        "jsonrpc",
                        "2.0",
                        "method",
                        "smbus.readByteData",
                        "params",
                        Json.object("address", 0x2C, "register", 3))));
        try (Page driver = new Page(web)) {
            for (int batch = 0; batch < 11; batch++) {
                driver.send(reads);
            }
            assertThat(driver.result("clock.now").whole("nanos")).isEqualTo(11_000 * 390_000L);
        }
    }

    private static String describes(int count) {
        return Json.write(
                Collections.nCopies(count, Json.object("jsonrpc", "2.0", "id", 1, "method", "bench.describe")));
    }

    private String http(String head) throws IOException {
        try (Socket socket = new Socket(web.getAddress(), web.getPort())) {
            socket.getOutputStream().write((head + "\r\n").getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
