package dev.blemu.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The benchmark. {@code examples/benchmark/run} builds it, and starts it in the checkout's root. */
public final class Main {
    private static final String USAGE = """
            Usage: run [--quick] [--write] [PART...]
              --quick  few samples and little warm-up: shows that every row works, and its figures mean little
              --write  also put the table into docs/performance.md and README.md; only for a whole, full run
              PART     only these rows: jobs, firmware, loopback, in-process, start, benches, captures, idle""";

    private interface Part {
        List<Row> measure(Machine machine, Effort effort) throws IOException, InterruptedException;
    }

    private Main() {}

    public static void main(String[] args) throws InterruptedException {
        Map<String, Part> parts = new LinkedHashMap<>();
        parts.put("jobs", Jobs::measure);
        parts.put("firmware", Firmware::measure);
        parts.put("loopback", Loopback::measure);
        parts.put("in-process", InProcess::measure);
        parts.put("start", StartTimes::measure);
        parts.put("benches", Crowd::measure);
        parts.put("captures", Captures::measure);
        parts.put("idle", Idle::measure);

        Set<String> words = new LinkedHashSet<>(List.of(args));
        if (words.contains("--help")) {
            System.out.println(USAGE);
            return;
        }
        boolean quick = words.remove("--quick");
        boolean write = words.remove("--write");
        if (!parts.keySet().containsAll(words) || (write && (quick || !words.isEmpty()))) {
            System.err.println(USAGE);
            System.exit(2);
        }
        if (!words.isEmpty()) {
            parts.keySet().retainAll(words);
        }
        Runtime.getRuntime()
                .addShutdownHook(
                        new Thread(() -> ProcessHandle.current().descendants().forEach(ProcessHandle::destroy)));
        try {
            Report report = measure(parts, quick ? Effort.QUICK : Effort.FULL);
            System.out.print(report.markdown());
            if (write) {
                report.writeInto(Path.of("docs/performance.md"));
                report.headlines().writeInto(Path.of("README.md"));
            }
        } catch (IOException e) {
            System.err.println("benchmark: " + e.getMessage());
            System.exit(1);
        }
    }

    private static Report measure(Map<String, Part> parts, Effort effort) throws IOException, InterruptedException {
        Machine machine = Machine.find();
        double busy = Machine.busyShare();
        List<Row> rows = new ArrayList<>();
        for (Map.Entry<String, Part> part : parts.entrySet()) {
            System.err.println("benchmark: measuring " + part.getKey());
            machine.release(ProcessHandle.current().pid());
            rows.addAll(part.getValue().measure(machine, effort));
        }
        return new Report(
                Row.format(
                        "%s; %s; %.0f %% busy with other work before the run.",
                        effort.title(), machine.describe(), 100 * busy),
                rows);
    }
}
