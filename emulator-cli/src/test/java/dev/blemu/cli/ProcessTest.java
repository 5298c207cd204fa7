package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.blemu.cli.subcommand.Subcommands;
import dev.blemu.client.Blemu;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.Server;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What needs a real process: signals, and output that comes while it runs. */
@EnabledOnOs(OS.LINUX)
class ProcessTest {
    private static final Duration PATIENCE = Duration.ofSeconds(45);

    private final List<Process> started = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        started.forEach(Process::destroyForcibly);
    }

    @ParameterizedTest
    @ValueSource(strings = {"TERM", "INT"})
    void aSignalStopsTheServerCleanlyWithAClientConnected(String signal) throws Exception {
        List<String> args = new ArrayList<>(List.of("serve"));
        // Every port that has a default, so that a server already running on this machine is no obstacle.
        Stream.of("--port", "--web-port")
                .filter(Subcommands.named("serve").getCommandSpec().optionsMap()::containsKey)
                .forEach(option -> args.addAll(List.of(option, "0")));
        Process server = start(args.toArray(String[]::new));
        String address = awaitLine("out", "listening on ").substring("listening on ".length());
        assertThat(Run.of("write", "control", "5", "--connect", address).status())
                .isZero();
        await().atMost(PATIENCE)
                .until(() -> Run.of("read", "fault", "--connect", address).out().equals("0x08\n"));

        try (Blemu client = Blemu.connect(address, PATIENCE)) {
            assertThat(client.now()).isPositive();
            new ProcessBuilder("sh", "-c", "kill -" + signal + " " + server.pid())
                    .start()
                    .waitFor();
            assertThat(server.waitFor()).isZero();
        }
        assertThat(folder.resolve("err")).content().doesNotContain("Exception");
    }

    @Test
    void watchPrintsWhatOtherClientsDoUntilTheServerGoes() throws Exception {
        Process watch;
        try (Server server = new Server("127.0.0.1", 0, Messages.bench("clock", "manual"), Optional.empty())) {
            String address = Server.hostAndPort(server.address());
            watch = start("watch", "transfer", "--connect", address);
            awaitLine("err", "watching");
            Run.of("write", "control", "5", "--connect", address);
            assertThat(awaitLine("out", "transfer"))
                    .isEqualTo("    0.290 ms  transfer  write control 0x05 (PWM_MD BL_CTL)");
        }
        assertThat(watch.waitFor()).isEqualTo(3);
        assertThat(folder.resolve("out")).content().hasLineCount(1);
    }

    @Test
    void watchEndsWhenItsBenchIsDeleted() throws Exception {
        try (Server server = Server.onLoopback()) {
            String address = Server.hostAndPort(server.address());
            Process watch;
            try (Blemu owner = Blemu.connect(address, PATIENCE)) {
                owner.createBench(Map.of("name", "rig"));
                watch = start("watch", "pin", "--bench", "rig", "--connect", address);
                awaitLine("err", "watching");
            }
            assertThat(watch.waitFor()).isZero();
            assertThat(folder.resolve("out")).content().contains("the bench rig was deleted");
        }
    }

    @Test
    void aServerWithoutATokenStaysOnLoopback() {
        Run run = Run.of("serve", "--host", "0.0.0.0", "--port", "0", "--web-port", "0");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("a token is needed").hasLineCount(1);
    }

    @Test
    void aTokenFromAFileIsNeededAndIsNeitherLoggedNorRecorded() throws Exception {
        String secret = "open-sesame";
        Path file = Files.writeString(folder.resolve("token"), secret + "\r\n");
        Path record = folder.resolve("run.jsonl");
        Process server = start(
                "serve",
                "--verbose",
                "--port",
                "0",
                "--web-port",
                "0",
                "--token-file",
                file.toString(),
                "--record",
                record.toString());
        String address = awaitLine("out", "listening on ").substring("listening on ".length());
        Function<String, Run> readWith =
                token -> Run.with(Map.of("BLEMU_TOKEN", token), "", "read", "id", "--connect", address);
        assertThat(Run.of("read", "id", "--connect", address).err()).contains("needs a token");
        assertThat(readWith.apply(secret + "d").err())
                .contains("the token is wrong")
                .doesNotContain(secret);
        assertThat(readWith.apply(secret).out()).isEqualTo("0x80\n");
        server.destroy();
        server.waitFor();
        assertThat(folder.resolve("err")).content().contains("connected").doesNotContain(secret);
        assertThat(folder.resolve("out")).content().doesNotContain(secret);
        assertThat(record).content().contains("readByteData").doesNotContain(secret);
    }

    private Process start(String... args) throws IOException {
        ProcessBuilder builder = Run.process(args)
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile());
        // A build that was started in the background hands down an ignored SIGINT.
        Tools.need(
                new ProcessBuilder("env", "--default-signal=INT", "true")
                                .start()
                                .onExit()
                                .join()
                                .exitValue()
                        == 0,
                "env --default-signal");
        builder.command().addAll(0, List.of("env", "--default-signal=INT"));
        started.add(builder.start());
        return started.get(started.size() - 1);
    }

    private String awaitLine(String stream, String text) {
        return await().atMost(PATIENCE)
                .until(
                        () -> Files.readAllLines(folder.resolve(stream)).stream()
                                .filter(line -> line.contains(text))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }
}
