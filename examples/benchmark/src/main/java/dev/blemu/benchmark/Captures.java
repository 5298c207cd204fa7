package dev.blemu.benchmark;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** {@code compare} on a capture and on one ten times as long, in the same small heap. */
final class Captures {
    private static final int HEAP_MIB = 32;
    private static final String TURN = """
 driver-1 [000] ..... %1$d.000000: i2c_write: i2c-1 #0 a=02c f=0000 l=2 [%2$s]
 driver-1 [000] ..... %1$d.000300: i2c_result: i2c-1 n=1 ret=1
 driver-1 [000] ..... %1$d.500000: smbus_read: i2c-1 a=02c f=0000 c=2 BYTE_DATA
 driver-1 [000] ..... %1$d.500400: smbus_reply: i2c-1 a=02c f=0000 c=2 BYTE_DATA l=1 [08]
 driver-1 [000] ..... %1$d.500400: smbus_result: i2c-1 a=02c f=0000 c=2 BYTE_DATA rd res=0
 """;

    private Captures() {}

    static List<Row> measure(Machine unused, Effort effort) throws IOException, InterruptedException {
        Path brief = trace(effort.pick(10_000, 200));
        Path lengthy = trace(effort.pick(100_000, 2000));
        List<Samples> nanos = Samples.interleave(effort.pick(3, 1), () -> compare(brief), () -> compare(lengthy));
        return List.of(nanos.get(1)
                .atMost("`compare` of a tenfold capture, in " + HEAP_MIB + " MiB", 12, nanos.get(0), "the short one"));
    }

    private static Path trace(int transfers) throws IOException {
        Path file = Path.of(Child.built(transfers + ".trace"));
        try (Writer out = Files.newBufferedWriter(file)) {
            for (int turn = 0; turn < transfers / 2; turn++) {
                out.write(Row.format(TURN, turn, turn == 0 ? "01-05" : Row.format("00-%02x", turn % 256)));
            }
        }
        return file;
    }

    private static double compare(Path trace) throws IOException, InterruptedException {
        ProcessBuilder command = Jobs.blemu("compare", trace.toString());
        command.environment().merge("BLEMU_JAVA_OPTS", "-Xmx" + HEAP_MIB + "m", (given, ours) -> given + " " + ours);
        return Child.time(command, "the model agrees");
    }
}
