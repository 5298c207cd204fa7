package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class ServeDashboardTest {
    @Test
    void aServerOnAFreePortServesItsDashboardOnAnother() throws IOException, InterruptedException {
        Process serve = Run.process("serve", "--port", "0").start();
        try (BufferedReader out = serve.inputReader(StandardCharsets.UTF_8)) {
            assertThat(out.readLine()).matches("listening on 127\\.0\\.0\\.1:\\d+");
            String line = out.readLine();
            assertThat(line).matches("dashboard on http://127\\.0\\.0\\.1:\\d+").doesNotEndWith(":17062");
            HttpRequest get = HttpRequest.newBuilder(URI.create(line.replace("dashboard on ", "")))
                    .build();
            assertThat(HttpClient.newHttpClient()
                            .send(get, HttpResponse.BodyHandlers.ofString())
                            .body())
                    .contains("<title>blemu</title>");
        } finally {
            serve.destroyForcibly().waitFor();
        }
    }

    @Test
    void aBusyWebPortThatWasAskedForIsAnErrorBeforeAnythingIsAnnounced() throws IOException {
        try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Run run = Run.of("serve", "--port", "0", "--web-port", String.valueOf(busy.getLocalPort()));
            assertThat(run.status()).isEqualTo(2);
            assertThat(run.out()).isEmpty();
            assertThat(run.err())
                    .contains("--web-port", ":" + busy.getLocalPort(), "already in use")
                    .hasLineCount(1);
        }
    }
}
