package dev.blemu.server.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bus.Message;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.TransferStatus;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.HeldBus;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.bench.Limits;
import dev.blemu.server.capture.Captures;
import dev.blemu.server.request.BenchHandler;
import dev.blemu.server.request.BusHandler;
import dev.blemu.server.text.EventText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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
        try (Captures captures = new Captures(
                new Captures.Targets(Optional.empty(), Optional.of(file)), files -> {}, Assertions::fail)) {
            HostedBench bench = new Benches(timers, Messages.bench("clock", "realtime"), captures::next, Limits.DEFAULT)
                    .named(Benches.DEFAULT);
            bench.heldBus().send(Message.write(0x2C, List.of(0x03)), true);
            BusResult quick =
                    bench.use(held -> BusHandler.handle(bench, held, new BusRequest.Quick(Scalar.of(0x2C), false)));
            assertThat(quick.status()).isEqualTo(TransferStatus.BUS_BUSY);
            bench.heldBus().send(Message.read(0x2C, 1), false);
            bench.heldBus().stop();
            bench.heldBus().send(Message.write(0x2C, List.of(0x00, 0x10)), true);
            bench.use(held -> BenchHandler.handle(bench, held, new BenchRequest.Reset()));
            assertThat(bench.heldBus().send(Message.read(0x2C, 1), false)).isEqualTo(new HeldBus.NoTransfer());
        } finally {
            timers.shutdownNow();
        }

        List<String> transfers = new ArrayList<>();
        Replay.Verdict verdict = Replay.of(file, bench -> {}, new ReplayListener() {
            @Override
            public void transferred(Event.Transfer transfer, Optional<BusRequest<?>> request) {
                transfers.add(EventText.what(transfer, List.of()));
            }
        });
        assertThat(verdict.difference()).isEmpty();
        assertThat(verdict.inputs()).isEqualTo(7);
        assertThat(transfers).containsExactly("w1@0x2C 0x03 r1@0x2C -> 0x80", "w2@0x2C 0x00 0x10");

        Files.writeString(file, Files.readString(file).replace("\"data\":[128]", "\"data\":[129]"));
        assertThat(Replay.of(file, bench -> {}, ReplayListener.NONE)
                        .difference()
                        .orElseThrow())
                .contains("i2c.send", "data[0]: 129");
    }
}
