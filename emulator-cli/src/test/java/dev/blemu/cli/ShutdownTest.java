package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.blemu.client.Blemu;
import dev.blemu.client.BlemuException;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.testing.Tools;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a command leaves behind when a signal ends it. */
@EnabledOnOs(OS.LINUX)
class ShutdownTest {
    private static final Duration PATIENCE = Duration.ofSeconds(45);

    /** CI makes fifty. */
    private static final int ROUNDS = Integer.getInteger("blemu.rounds", 2);

    private final List<Process> started = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        started.forEach(Process::destroyForcibly);
    }

    static IntStream rounds() {
        return IntStream.range(0, ROUNDS);
    }

    @ParameterizedTest
    @MethodSource("rounds")
    void aRecordingHoldsEveryResultThatAClientHasSeen(int round) throws Exception {
        Path recording = folder.resolve("run.jsonl");
        Process server = start(Run.process("serve", "--port", "0", "--record", recording.toString()));
        String address = address(server);
        AtomicLong seen = new AtomicLong();
        ExecutorService pool = Executors.newCachedThreadPool();
        List<Future<?>> clients = Stream.<Future<?>>generate(() -> pool.submit(() -> {
                    try (Blemu blemu = Blemu.connect(address, PATIENCE)) {
                        while (blemu.device(0x2C).readByteData(3) == 0x80) {
                            seen.incrementAndGet();
                        }
                    }
                }))
                .limit(4)
                .toList();
        await().atMost(PATIENCE).pollInterval(Duration.ofMillis(5)).until(() -> seen.get() > 200L + 20L * round);
        signal(round % 2 == 0 ? "TERM" : "HUP", server);
        assertThat(server.waitFor()).isZero();
        clients.forEach(client -> assertThatThrownBy(client::get).hasCauseInstanceOf(BlemuException.class));
        pool.shutdown();
        List<String> lines = Files.readAllLines(recording);
        assertThat(lines.stream().filter(line -> line.contains("readByteData")).count())
                .isGreaterThanOrEqualTo(seen.get());
        assertThat(lines.get(lines.size() - 1)).contains("\"end\"");
    }

    @Test
    void theJvmsOtherHooksFinish() throws Exception {
        Path flight = folder.resolve("flight.jfr");
        ProcessBuilder builder = Run.process("serve", "--port", "0");
        builder.command().addAll(1, List.of("-Xlog:disable", "-XX:StartFlightRecording=filename=" + flight));
        Process server = start(builder);
        address(server);
        signal("TERM", server);
        assertThat(server.waitFor()).isZero();
        assertThat(flight).isNotEmptyFile();
    }

    @ParameterizedTest
    @ValueSource(strings = {"TERM", "KILL"})
    void anInterruptedRunLeavesAReportOfWhatHasFinished(String signal) throws Exception {
        Scripts scripts = new Scripts(folder);
        scripts.write("a-slow", "wait 1h;expect read id == 0x80");
        scripts.write("b-quick", "expect read id == 0x80");
        Path report = Files.writeString(folder.resolve("report.xml"), "<testsuites tests=\"2\" errors=\"0\"/>");
        Process test = start(
                Run.process("test", folder.toString(), "-j", "2", "--clock", "realtime", "--junit", report.toString()));
        await().atMost(PATIENCE).until(() -> Files.readString(report).contains("errors=\"1\""));
        signal(signal, test);
        assertThat(test.waitFor()).isGreaterThan(128);
        assertThat(report)
                .content()
                .contains("tests=\"2\" failures=\"0\" errors=\"1\"")
                .containsSubsequence("a-slow", "the run ended before this test did", "b-quick");
        assertThat(folder.resolve("err")).isEmptyFile();
    }

    @Test
    void aPipeThatNobodyReadsHoldsUpNoOtherBenchAndNoSignal() throws Exception {
        Process server = start(Run.process(
                "serve", "--port", "0", "--clock", "manual", "--vcd", pipe("waves"), "--record", pipe("inputs")));
        String address = address(server);
        try (Socket held =
                new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(address.replaceFirst(".*:", "")))) {
            held.getOutputStream()
                    .write(Messages.line(1, "smbus.writeByteData", "address", 0x2C, "register", 1, "value", 5));
            // One of these shares its thread with the connection that is held.
            for (int count = 0; count <= Runtime.getRuntime().availableProcessors(); count++) {
                try (Blemu other = Blemu.connect(address, PATIENCE)) {
                    other.createBench("max17061-4x10");
                    assertThat(other.device(0x2C).readByteData(3)).isEqualTo(0x80);
                }
            }
            signal("TERM", server);
            assertThat(server.waitFor()).isZero();
            assertThat(held.getInputStream().readAllBytes())
                    .as("a result that is not recorded")
                    .isEmpty();
        }
        assertThat(folder.resolve("err")).content().contains("waves ends early", "inputs ends early");
    }

    @Test
    void aReportThatNobodyReadsHoldsUpNoSignal() throws Exception {
        Path script = new Scripts(folder).write("a", "expect read id == 0x80");
        Process test = start(Run.process("test", script.toString(), "--junit", pipe("report"), "--vcd", pipe("waves")));
        assertThat(test.inputReader(StandardCharsets.UTF_8).readLine()).startsWith("PASS");
        signal("TERM", test);
        assertThat(test.waitFor()).isEqualTo(143);
        assertThat(folder.resolve("err")).content().contains("ends early");
    }

    @Test
    void aSignalWhileTheScriptsAreReadLeavesNoEarlierReport() throws Exception {
        Path report = Files.writeString(
                folder.resolve("report.xml"), "<?xml version=\"1.0\"?><testsuites name=\"blemu\" errors=\"0\"/>");
        String script = pipe("slow.blemu");
        Process test = start(Run.process("test", script, "--junit", report.toString()));
        try (OutputStream unfinished = new FileOutputStream(script)) {
            unfinished.write('#');
            signal("TERM", test);
            assertThat(test.waitFor()).isEqualTo(143);
        }
        assertThat(report).content().contains("errors=\"1\"");
    }

    @Test
    void aReaderThatComesLateGetsEverything() throws Exception {
        Path script =
                new Scripts(folder).write("a", "write control 5;write brightness 9;wait 20s;expect read id == 0x80");
        String pipe = pipe("waves");
        Process test = start(Run.process("test", script.toString(), "--vcd", pipe));
        assertThat(test.inputReader(StandardCharsets.UTF_8).readLine()).startsWith("PASS");
        try (InputStream in = new FileInputStream(pipe)) {
            ByteArrayOutputStream all = new ByteArrayOutputStream();
            in.transferTo(all);
            // The file ends a tick of 10 ns after the read: 20 s, two writes of 290 us, and 390 us.
            assertThat(all.toString(StandardCharsets.UTF_8))
                    .hasSizeGreaterThan(1 << 16)
                    .endsWith("#2000097001\n");
        }
        assertThat(test.waitFor()).isZero();
    }

    private Process start(ProcessBuilder builder) throws IOException {
        Tools.need(
                new ProcessBuilder("env", "--default-signal=HUP", "true")
                                .start()
                                .onExit()
                                .join()
                                .exitValue()
                        == 0,
                "env --default-signal");
        builder.command().addAll(0, List.of("env", "--default-signal=HUP"));
        started.add(builder.redirectError(folder.resolve("err").toFile()).start());
        return started.get(started.size() - 1);
    }

    private String pipe(String name) throws IOException {
        new ProcessBuilder("mkfifo", folder.resolve(name).toString())
                .start()
                .onExit()
                .join();
        return folder.resolve(name).toString();
    }

    private static String address(Process server) {
        return server.inputReader(StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.startsWith("listening on "))
                .findFirst()
                .orElseThrow()
                .replace("listening on ", "");
    }

    private static void signal(String name, Process process) throws IOException {
        new ProcessBuilder("sh", "-c", "kill -s " + name + " " + process.pid())
                .start()
                .onExit()
                .join();
    }
}
