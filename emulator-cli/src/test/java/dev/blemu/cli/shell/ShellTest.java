package dev.blemu.cli.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.blemu.cli.command.Remote;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.client.link.Link;
import dev.blemu.server.Server;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShellTest {
    @ParameterizedTest
    @ValueSource(strings = {"wait 1h", "expect read id == 0x80 for 1h", "expect get state == running within 1h"})
    void anInterruptEndsTheCommandAndNotTheShell(String line) throws IOException {
        StringWriter printed = new StringWriter();
        try (Server server = Server.onLoopback();
                Remote remote = new Remote(Link.to(Server.hostAndPort(server.address()), Duration.ofSeconds(30)))) {
            BenchSetup setup = BenchSetup.NONE.withClock("realtime");
            remote.create(setup.request());
            Shell shell = new Shell(remote, setup, new PrintWriter(printed), new PrintWriter(printed), false);
            shell.allowInterrupts();
            CompletableFuture<Boolean> goesOn = CompletableFuture.supplyAsync(() -> shell.accept(line));
            await().atMost(Duration.ofSeconds(45)).until(() -> {
                shell.interrupt();
                return goesOn.isDone();
            });
            assertThat(goesOn.join()).isTrue();
            shell.accept("read id");
        }
        assertThat(printed.toString()).matches("cancelled at bench time .*\\R0x80\\R");
    }
}
