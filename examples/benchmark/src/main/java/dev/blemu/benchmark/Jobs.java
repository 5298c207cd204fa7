package dev.blemu.benchmark;

import dev.blemu.protocol.codec.Frames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The whole commands that people wait for, from the launcher's first line to the exit, on all the cores. */
final class Jobs {
    private static final String EMPTY = "an empty Java program";
    private static final int SCRIPTS = 1000;
    private static final int STRINGS = 8;
    private static final int FEW_TURNS = 10_000;
    private static final int TRIPS = 5000;
    private static final String SCRIPT = """
    board max17061-8x10
    write control 0x05
    expect read fault == 0x08 within 10ms
    inject led-open string=%d
    expect read fault == 0x18 within 10ms
    """;

    private Jobs() {}

    static List<Row> measure(Machine machine, Effort effort) throws IOException, InterruptedException {
        Path suite = Files.createDirectories(Path.of(Child.built("suite")));
        for (int index = 0; index < SCRIPTS; index++) {
            Files.writeString(suite.resolve(index + ".blemu"), Row.format(SCRIPT, index % STRINGS + 1));
        }
        List<Samples> brief = Samples.interleave(
                effort.pick(15, 1),
                Child::timeEmpty,
                () -> Child.time(blemu("exec", "--", "true"), ""),
                () -> Child.time(blemu("test", suite + "/0.blemu"), "1 passed"));
        List<Samples> lengthy = Samples.interleave(
                effort.pick(5, 1),
                () -> Samples.interleave(effort.pick(5, 1), Child::timeEmpty)
                        .get(0)
                        .median(),
                () -> Child.time(blemu("test", suite.toString()), SCRIPTS + " passed"),
                () -> sweep(50),
                () -> sweep(500));
        return List.of(
                brief.get(1).atMost("`exec -- true`", 6, brief.get(0), EMPTY),
                brief.get(2).atMost("`test` of one script", 8, brief.get(0), EMPTY),
                lengthy.get(1).atMost("`test` of 1,000 five-line scripts", 50, lengthy.get(0), EMPTY),
                loop(machine, effort),
                lengthy.get(2).atMost("`sweep` of a 50-write fade", 50, lengthy.get(0), EMPTY),
                lengthy.get(3).atMost("`sweep` of a 500-write fade", 5, lengthy.get(2), "that of 50"));
    }

    /** The fade reads nothing back, so its sweep has findings. */
    private static double sweep(int writes) throws IOException, InterruptedException {
        return Child.time(blemu("sweep", "--", Child.built("fade"), String.valueOf(writes)), 1, "left out");
    }

    private static Row loop(Machine machine, Effort effort) throws IOException, InterruptedException {
        byte[] frame = Frames.request(1, Caller.POLL);
        long self = ProcessHandle.current().pid();
        int more = effort.pick(50_000, 20_000);
        try (Child echo = Child.echo();
                LoadGenerator bare = new LoadGenerator(echo, frame, frame)) {
            machine.pin(echo.process().pid(), machine.serverCore());
            List<Samples> nanos = Samples.interleave(
                    effort.pick(5, 1),
                    () -> {
                        machine.pin(self, machine.clientCore());
                        double trip = bare.roundTrip(TRIPS);
                        machine.release(self);
                        return trip;
                    },
                    () -> (fade(FEW_TURNS + more) - fade(FEW_TURNS)) / more);
            return nanos.get(1).atMost("A write and a sleep under `exec`", 1.5, nanos.get(0), "a C echo server");
        }
    }

    private static double fade(int writes) throws IOException, InterruptedException {
        return Child.time(blemu("exec", "--", Child.built("fade"), String.valueOf(writes)), writes + " writes");
    }

    static ProcessBuilder blemu(String... arguments) {
        return new ProcessBuilder(
                Stream.concat(Stream.of("./blemu"), Stream.of(arguments)).toList());
    }
}
