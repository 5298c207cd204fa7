package dev.blemu.benchmark;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.time.Nanos;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the {@link Workloads} under JMH, and ngspice between them, all on one core. */
final class InProcess {
    private static final Path CIRCUITS = Path.of("examples/spice/circuits");

    /** An object takes 16 bytes or more. What is left below this is JMH's own, spread over millions of reads. */
    private static final double NO_BYTES = 0.1;

    private final Samples read = new Samples();
    private final Samples readBytes = new Samples();
    private final Samples brightness = new Samples();
    private final Samples startUp = new Samples();
    private final Waits settled = new Waits(new Samples(), new Samples());
    private final Waits watched = new Waits(new Samples(), new Samples());
    private final Waits hiccup = new Waits(new Samples(), new Samples());

    private record Waits(Samples minute, Samples day) {
        void add(int iteration, double nanos) {
            (iteration % 2 == 0 ? minute : day).add(nanos);
        }

        Row row(String work) {
            return day.atMost(work, 3, minute, "a wait of 1 min");
        }
    }

    private InProcess() {}

    static List<Row> measure(Machine machine, Effort effort) throws IOException, InterruptedException {
        machine.pin(ProcessHandle.current().pid(), machine.serverCore());
        InProcess run = new InProcess();
        jmh(effort).forEach(run::take);
        double ngspice = ngspice(effort);
        if (effort == Effort.FULL) {
            jmh(effort).forEach(run::take);
        }
        return run.rows(ngspice);
    }

    /** The whole start-up takes ngspice too long for a quick run, which times a tenth of it and scales that up. */
    private static double ngspice(Effort effort) throws IOException, InterruptedException {
        int millis = effort.pick(10, 1);
        Path netlist = Files.createTempFile("blemu-start-up", ".cir");
        try {
            Files.writeString(
                    netlist,
                    Files.readString(CIRCUITS.resolve("max17061-start-up.cir"))
                            .replace("stop=10m", "stop=" + millis + "m"));
            // It prints a row every 20 µs, and rounding can cost it the very last.
            String lastRow = Row.format("%.10e", millis / 1000.0 - 20e-6);
            return Child.time(
                            new ProcessBuilder("ngspice", "-b", netlist.toString()).directory(CIRCUITS.toFile()),
                            lastRow)
                    * 10
                    / millis;
        } finally {
            Files.delete(netlist);
        }
    }

    /** Both counts of iterations are even, as {@link Workloads.Wait} needs. */
    private static Collection<RunResult> jmh(Effort effort) throws IOException {
        TimeValue length = TimeValue.milliseconds(effort.pick(250, 100));
        try {
            return new Runner(new OptionsBuilder()
                            .include(Workloads.class.getName())
                            .mode(Mode.AverageTime)
                            .timeUnit(TimeUnit.NANOSECONDS)
                            .forks(1)
                            .jvmArgs("-XX:+UseSerialGC")
                            .warmupIterations(effort.pick(10, 2))
                            .warmupTime(length)
                            .measurementIterations(effort.pick(6, 2))
                            .measurementTime(length)
                            .addProfiler(GCProfiler.class)
                            .shouldFailOnError(true)
                            .verbosity(VerboseMode.SILENT)
                            .build())
                    .run();
        } catch (RunnerException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw new IOException("JMH: " + (cause.getSuppressed().length > 0 ? cause.getSuppressed()[0] : cause), e);
        }
    }

    private void take(RunResult result) {
        String name = result.getPrimaryResult().getLabel();
        int index = 0;
        for (IterationResult iteration : result.getAggregatedResult().getIterationResults()) {
            double nanos = iteration.getPrimaryResult().getScore();
            switch (name) {
                case "read" -> {
                    read.add(nanos);
                    readBytes.add(requireNonNull(iteration.getSecondaryResults().get("gc.alloc.rate.norm"))
                            .getScore());
                }
                case "brightness" -> brightness.add(nanos);
                case "startUp" -> startUp.add(nanos);
                case "waitSettled" -> settled.add(index++, nanos);
                case "waitWatched" -> watched.add(index++, nanos);
                case "waitInHiccup" -> hiccup.add(index++, nanos);
                default -> throw new IllegalArgumentException(name + " has no row");
            }
        }
    }

    private List<Row> rows(double ngspice) {
        return List.of(
                Row.information(
                        "Read in process, on a settled bench",
                        Row.time(read.median()),
                        Nanos.SECOND / read.median() / Row.REAL_BUS_READS,
                        "a 100 kHz bus"),
                new Row(
                        "Allocation by that read",
                        Row.format("%.4f bytes a read", readBytes.median()),
                        readBytes.median() < NO_BYTES ? "none" : "some",
                        "none",
                        readBytes.median() < NO_BYTES),
                Row.atLeast(
                        "A brightness write, then 10 ms",
                        Row.time(brightness.median()),
                        Workloads.TEN_MS / brightness.median(),
                        200,
                        "real time"),
                Row.atLeast(
                        "A 10 ms start-up",
                        Row.against(startUp.median(), ngspice),
                        ngspice / startUp.median(),
                        1000,
                        "faster than ngspice"),
                settled.row("Waiting 24 h, settled, with PWM running"),
                watched.row("The same under `always`"),
                hiccup.row("Waiting 24 h, in over-voltage hiccup"));
    }
}
