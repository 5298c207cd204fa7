package dev.blemu.server.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.bench.Signal;
import dev.blemu.core.board.Boards;
import dev.blemu.core.event.Event;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Values;
import dev.blemu.server.file.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class TracerTest {
    private static final long US = Nanos.MICROSECOND;
    private static final long MS = Nanos.MILLISECOND;

    private final List<String> warnings = new ArrayList<>();

    private static Bench bench(String board) {
        return new Bench(Settings.of(Boards.builtIn(board)));
    }

    private Dump trace(String board, long limit, Consumer<Bench> run) throws IOException {
        Path file = Files.createTempFile("trace", ".vcd");
        try {
            Bench bench = bench(board);
            Tracer tracer = new Tracer(bench, new OutputFile(file, warnings::add), "test", limit);
            run.accept(bench);
            tracer.close();
            assertThat(Files.size(file)).isLessThanOrEqualTo(limit);
            return Dump.read(file);
        } finally {
            Files.delete(file);
        }
    }

    private Dump trace(Consumer<Bench> run) throws IOException {
        return trace(Boards.DEFAULT, Tracer.LIMIT, run);
    }

    private static void write(Bench bench, String register, int value) {
        bench.smbus(0x2C, false).writeByteData(bench.registers().number(register), value);
    }

    private static void dim(Bench bench) {
        write(bench, "brightness", 0x40);
        write(bench, "control", 0x05);
    }

    @Test
    void everySignalOfEveryBuiltInBoardIsInItsTrace() throws IOException {
        for (String board : Boards.BUILT_IN) {
            Bench plain = bench(board);
            Dump dump = trace(board, Tracer.LIMIT, bench -> bench.advance(MS));
            for (Signal signal : plain.signals().list()) {
                String word = signal.unit().isEmpty() ? "." + plain.signals().get(signal.name()) : "";
                assertThat(dump.at(signal.name().replace(':', '.') + word, 0))
                        .as(signal.name())
                        .isNotNaN();
            }
        }
    }

    @Test
    void aRegisterChangesWhileItsWriteIsOnTheWire() throws IOException {
        Dump dump = trace(bench -> write(bench, "brightness", 0xFE));
        // A start and two bytes take 19 bit times, and the value's own byte 8 more.
        assertThat(dump.of("brightness[0]")).containsExactly(Map.entry(0L, 1.0), Map.entry(270 * US, 0.0));
        assertThat(dump.of("brightness[7]")).containsExactly(Map.entry(0L, 1.0));
    }

    @Test
    void theOutputVoltageFollowsTheBenchThroughStartUp() throws IOException {
        Dump dump = trace(bench -> {
            dim(bench);
            bench.advance(20 * MS);
        });
        Bench plain = bench(Boards.DEFAULT);
        dim(plain);
        while (plain.now() < 20 * MS) {
            plain.advance(250 * US);
            assertThat(dump.at("vout", plain.now()))
                    .isCloseTo((Double) plain.signals().get("vout"), withinPercentage(3));
        }
        assertThat(dump.at("state.running", 20 * MS)).isOne();
    }

    @Test
    void aStretchHoldsSclLowForItsTime() throws IOException {
        Dump dump = trace(bench -> {
            bench.inject("clock-stretch", Map.of("by", "2ms"));
            write(bench, "control", 0);
        });
        assertThat(dump.pulses("SCL", 0)).containsOnly(6 * US, 2006 * US).containsOnlyOnce(2006 * US);
    }

    @Test
    void aStuckLineIsLowUntilTheFaultEnds() throws IOException {
        for (String line : List.of("SDA", "SCL")) {
            Dump dump = trace(bench -> {
                bench.inject(line + "-stuck", Map.of("after", "1ms", "for", "40ms"));
                bench.advance(2 * MS);
                write(bench, "control", 0);
                bench.advance(50 * MS);
            });
            assertThat(dump.of(line)).containsExactly(Map.entry(0L, 1.0), Map.entry(MS, 0.0), Map.entry(41 * MS, 1.0));
        }
    }

    @Test
    void theTimescaleGetsFinerOnlyWhenASignalNeedsIt() throws IOException {
        assertThat(trace(bench -> {
                            dim(bench);
                            bench.signals().set("PWMI", "pwm 10kHz 50%");
                            bench.advance(30 * MS);
                        })
                        .tick())
                .isEqualTo(US);
        Dump faster = trace(bench -> {
            write(bench, "control", 0);
            bench.signals().set("bus-speed", "1MHz");
            write(bench, "control", 0);
        });
        assertThat(faster.tick()).isEqualTo(100);
        assertThat(faster.pulses("SCL", 0)).containsOnly(6 * US, 600L);
    }

    @Test
    void aShortPulseMadeByHandIsKept() throws IOException {
        Dump dump = trace(bench -> {
            bench.advance(MS);
            bench.signals().set("PWMI", "high");
            bench.advance(30);
            bench.signals().set("PWMI", "low");
        });
        assertThat(dump.pulses("PWMI", 1)).containsExactly(30L);
    }

    @Test
    void timeGoesOnAcrossAReset() throws IOException {
        Dump dump = trace(bench -> {
            dim(bench);
            bench.advanceTo(20 * MS, Long.MAX_VALUE);
            bench.reset();
            bench.advance(5 * MS);
        });
        assertThat(dump.at("control[0]", 19 * MS)).isOne();
        assertThat(dump.at("control[0]", 20 * MS)).isZero();
        assertThat(dump.at("time-offset", 20 * MS)).isEqualTo(0.02);
        assertThat(dump.end()).isEqualTo(25 * MS + US);
    }

    @Test
    void aFileEndsWholeAtItsLimitAndTheBenchGoesOn() throws IOException {
        Dump dump = trace(Boards.DEFAULT, 1 << 20, bench -> {
            dim(bench);
            bench.advance(Values.nanos("1000h"));
            assertThat(bench.signals().get("state")).isEqualTo("running");
        });
        assertThat(dump.end()).isBetween(Values.nanos("10s"), Values.nanos("1h"));
        assertThat(warnings).singleElement().asString().contains("limit of 1 MiB");
    }

    @Test
    void cyclesThatTheBenchSkipsAreDrawnAsIfItHadWalkedThem() throws IOException {
        Consumer<Bench> cycling = bench -> {
            write(bench, "control", 0x05);
            bench.signals().set("ambient", "143C");
        };
        List<Event> events = new ArrayList<>();
        Dump skipped = trace(cycling.andThen(bench -> {
            bench.events().listen(events::add);
            bench.advanceTo(30 * Nanos.SECOND, Long.MAX_VALUE);
        }));
        Dump walked = trace(cycling.andThen(bench -> {
            while (bench.now() < 30 * Nanos.SECOND) {
                bench.advanceTo(Math.min(30 * Nanos.SECOND, bench.nextEvent()), Long.MAX_VALUE);
            }
        }));
        assertThat(events).hasAtLeastOneElementOfType(Event.Repeat.class);
        assertThat(skipped.equals(walked)).as("the two files are the same").isTrue();
    }

    @Property(tries = 25, seed = "7")
    void tracingChangesNoResultAndNoEvent(@ForAll @Size(max = 30) List<@IntRange(max = 1 << 16) Integer> steps)
            throws IOException {
        List<Object> traced = new ArrayList<>();
        trace(bench -> traced.addAll(run(bench, steps)));
        assertThat(traced).isEqualTo(run(bench(Boards.DEFAULT), steps));
    }

    private static List<Object> run(Bench bench, List<Integer> steps) {
        List<Object> seen = new ArrayList<>();
        bench.events().listen(seen::add);
        dim(bench);
        List<String> kinds = List.of("diode-open", "arbitration-lost", "data-nack", "scl-stuck", "sda-stuck");
        for (int step : steps) {
            int value = step / 7;
            switch (step % 7) {
                case 0 -> write(bench, "control", value & 7);
                case 1 -> write(bench, "brightness", value & 0xFF);
                case 2 -> bench.signals().set("PWMI", "pwm 9kHz " + value % 100 + "%");
                case 3 -> bench.inject(kinds.get(value % kinds.size()), Map.of("for", "3ms"));
                case 4 -> bench.inject("led-open", Map.of("string", "" + (1 + value % 8)));
                default -> bench.advance(value * 3001L);
            }
            bench.signals().list().forEach(signal -> seen.add(bench.signals().get(signal.name())));
        }
        return seen;
    }
}
