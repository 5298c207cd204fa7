package dev.blemu.server.trace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Master;
import dev.blemu.core.bus.Message;
import dev.blemu.server.file.OutputFile;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The waveforms of transfers that were sent whole, in steps and as edges. */
class BusWaveformTest {
    @TempDir
    Path folder;

    private Path trace(String name, BiFunction<Master, List<Message>, Master.Outcome> way) {
        Bench bench = new Bench(Master.crowdedBoard());
        Path file = folder.resolve(name + ".vcd");
        Tracer tracer = new Tracer(bench, new OutputFile(file, Assertions::fail), "test", Tracer.LIMIT);
        Random random = new Random(16);
        Stream.generate(() -> Master.randomTransfer(random))
                .limit(100)
                .forEach(messages ->
                        assertThat(way.apply(new Master(bench), messages)).isNotNull());
        bench.advance(100_000);
        tracer.close();
        return file;
    }

    private static String decoded(Path file) throws IOException {
        Process sigrok = new ProcessBuilder(
                        Tools.need("sigrok-cli"),
                        "-I",
                        "vcd",
                        "-i",
                        file.toString(),
                        "-P",
                        "i2c:scl=SCL:sda=SDA",
                        "-A",
                        "i2c=start:repeat-start:stop:ack:nack:address-read:address-write:data-read:data-write")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        return new String(sigrok.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    @Test
    void sigrokDecodesAllThreeAlike() throws IOException {
        String whole = decoded(trace("whole", Master::whole));
        assertThat(whole.lines().filter(line -> line.endsWith("Stop"))).hasSize(100);
        assertThat(decoded(trace("steps", Master::inSteps))).isEqualTo(whole);
        assertThat(decoded(trace("edges", Master::asEdges))).isEqualTo(whole);
    }

    /** The times are the data sheet's, rounded up to the file's microseconds. */
    @Test
    void blemusOwnTransfersKeepTheTimingTable() throws IOException {
        long time = 0;
        boolean scl = true;
        long clocked = -100;
        long data = -100;
        int starts = 0;
        for (String line : Files.readAllLines(trace("whole", Master::whole))) {
            time = line.startsWith("#") ? Long.parseLong(line.substring(1)) : time;
            if (time > 0 && line.matches("[01]A")) {
                assertThat(time - clocked).as("SCL's period at %d us", time).isGreaterThanOrEqualTo(scl ? 4 : 5);
                assertThat(time - data)
                        .as("a start's hold or the data's set-up at %d us", time)
                        .isGreaterThanOrEqualTo(scl ? 4 : 1);
                scl = !scl;
                clocked = time;
            } else if (time > 0 && line.matches("[01]B")) {
                boolean isStart = scl && line.startsWith("0");
                assertThat(time - Math.max(clocked, isStart ? data : -100))
                        .as("SDA's edge at %d us", time)
                        .isGreaterThanOrEqualTo(isStart ? 5 : scl ? 4 : 1);
                starts += isStart ? 1 : 0;
                data = time;
            }
        }
        assertThat(starts).isGreaterThan(120);
    }
}
