package dev.blemu.benchmark;

import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.SessionRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Many benches in one server, each of them lit and probed. */
final class Crowd {
    private static final int MANY = 10_000;
    private static final int FEW = MANY / 10;
    private static final int BENCHES_PER_BURST = 50;
    private static final int HEAP_MIB = 512;
    private static final double MIB = 1 << 20;
    private static final Pattern TOTAL = Pattern.compile("(?m)^Total +\\d+ +(\\d+)");

    private final Child server;
    private final int benches;
    private final Samples bytes = new Samples();

    private Crowd(Child server, int benches) {
        this.server = server;
        this.benches = benches;
    }

    static List<Row> measure(Machine machine, Effort effort) throws IOException, InterruptedException {
        // Left to itself, a full collection leaves some dead objects in place, and they would count as live.
        try (Child server = Child.serve("-Xmx" + HEAP_MIB + "m", "-XX:MarkSweepAlwaysCompactCount=1")) {
            new Crowd(server, effort.pick(MANY / 2, FEW)).fill();
            double empty = liveBytes(server);
            machine.pin(server.process().pid(), machine.serverCore());
            machine.pin(ProcessHandle.current().pid(), machine.clientCore());
            Crowd few = new Crowd(server, FEW);
            Crowd many = new Crowd(server, MANY);
            List<Samples> nanos = Samples.interleave(effort.pick(3, 1), few::fill, many::fill);
            double heap = many.bytes.median();
            double fewTake = few.bytes.median() - empty;
            return List.of(
                    new Row(
                            "10,000 benches",
                            Row.format("%.1f KiB a bench", (heap - empty) / MANY / 1024),
                            Row.format("%.0f MiB", heap / MIB),
                            "fit a " + HEAP_MIB + " MiB heap",
                            heap <= HEAP_MIB * MIB),
                    nanos.get(1).atMost("10,000 benches, time to make and light", 12, nanos.get(0), "1,000 benches"),
                    Row.atMost(
                            "10,000 benches, memory",
                            Row.format("%.0f MiB against %.1f MiB", (heap - empty) / MIB, fewTake / MIB),
                            (heap - empty) / fewTake,
                            12,
                            "1,000 benches"));
        }
    }

    /** Gives the time that it takes to make the benches, and notes the heap that is in use while they exist. */
    private double fill() throws IOException, InterruptedException {
        List<Request<?>> burst = new ArrayList<>();
        for (int bench = 0; bench < BENCHES_PER_BURST; bench++) {
            burst.add(SessionRequest.CreateBench.DEFAULTS);
            burst.addAll(Caller.light(Caller.SMBUS_MODE_ON));
            burst.add(new BenchRequest.GetSignals(List.of("vout")));
        }
        try (Caller caller = new Caller(server)) {
            long start = System.nanoTime();
            for (int made = 0; made < benches; made += BENCHES_PER_BURST) {
                caller.call(burst);
            }
            long nanos = System.nanoTime() - start;
            bytes.add(liveBytes(server));
            return nanos;
        }
    }

    private static double liveBytes(Child server) throws IOException, InterruptedException {
        Matcher total = TOTAL.matcher(Child.output(new ProcessBuilder(
                Machine.jdkTool("jcmd"), String.valueOf(server.process().pid()), "GC.class_histogram")));
        if (!total.find()) {
            throw new IOException("jcmd printed no total");
        }
        return Long.parseLong(total.group(1));
    }
}
