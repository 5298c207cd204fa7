package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.testing.Tools;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class ServeUsbipTest {
    @Test
    void debiansUsbipListsTheAdapterOnLoopbackWhereverTheBridgeIs() throws IOException, InterruptedException {
        String usbip = Tools.need("usbip");
        Process server = Run.process("serve", "--host", "127.0.0.2", "--port", "0", "--usbip-port", "0")
                .start();
        try (BufferedReader out = server.inputReader(StandardCharsets.UTF_8)) {
            String ready = out.lines()
                    .filter(line -> line.startsWith("usbip"))
                    .findFirst()
                    .orElseThrow();
            assertThat(ready).matches("usbip on 127\\.0\\.0\\.1:\\d+");
            Process list = new ProcessBuilder(
                            usbip, "--tcp-port", ready.replaceFirst(".*:", ""), "list", "-r", "127.0.0.1")
                    .start();
            assertThat(new String(list.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .contains("1-1: ", "(0403:c631)", "/blemu/default", "(ff/00/00)");
        } finally {
            server.destroyForcibly().waitFor();
        }
    }

    @Test
    void aHostAloneDoesNotTurnUsbipOn() {
        Run run = Run.of("serve", "--port", "0", "--usbip-host", "127.0.0.1");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("--usbip-host", "needs --usbip-port");
    }

    @Test
    void aBusyPortIsOneLineAndNothingIsAnnounced() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Run run = Run.of("serve", "--port", "0", "--usbip-port", String.valueOf(taken.getLocalPort()));
            assertThat(run.status()).isEqualTo(2);
            assertThat(run.out()).isEmpty();
            assertThat(run.err()).contains("USB/IP", "already in use").hasLineCount(1);
        }
    }
}
