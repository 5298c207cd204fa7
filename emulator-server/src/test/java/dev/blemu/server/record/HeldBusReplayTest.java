package dev.blemu.server.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bus.Message;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.Request;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.capture.Captures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeldBusReplayTest {
    @Test
    void aTransferThatHoldsTheBusReplaysStepByStep(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("run.jsonl");
        ScheduledExecutorService timers = Executors.newSingleThreadScheduledExecutor();
        try (Captures captures =
                new Captures(new Captures.Targets(Optional.empty(), Optional.of(file)), Assertions::fail)) {
            HostedBench bench =
                    new Benches(timers, Fields.of("clock", "realtime"), captures::next).named(Benches.DEFAULT);
            bench.sendMessage(Message.write(0x2C, List.of(0x03)), true);
            assertThat(bench.perform(Request.of(Method.QUICK, "address", 0x2C))).containsEntry("status", "bus-busy");
            bench.sendMessage(Message.read(0x2C, 1), false);
            bench.endTransfer();
            bench.sendMessage(Message.write(0x2C, List.of(0x00, 0x10)), true);
            bench.perform(Request.of(Method.BENCH_RESET));
            assertThat(bench.sendMessage(Message.read(0x2C, 1), false)).isEmpty();
        } finally {
            timers.shutdownNow();
        }

        Replay.Verdict verdict = Replay.of(file, bench -> {}, true);
        assertThat(verdict.difference()).isEmpty();
        assertThat(verdict.inputs()).isEqualTo(7);
        assertThat(verdict.script().orElseThrow().body())
                .containsSubsequence(
                        "expect transfer w1@0x2C 0x03 r1@0x2C == 0x80",
                        "expect transfer w2@0x2C 0x00 0x10 == ok",
                        "reset");

        Files.writeString(file, Files.readString(file).replace("\"data\":[128]", "\"data\":[129]"));
        assertThat(Replay.of(file, bench -> {}, false).difference().orElseThrow())
                .contains("i2c.send", "data[0]: 129");
    }
}
