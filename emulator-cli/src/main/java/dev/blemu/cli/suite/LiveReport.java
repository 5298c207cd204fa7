package dev.blemu.cli.suite;

import dev.blemu.cli.console.Shutdown;
import dev.blemu.cli.output.FileKind;
import dev.blemu.cli.output.ReportFile;
import dev.blemu.core.value.InputException;
import dev.blemu.server.file.OutputFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * A JUnit report that is true at every moment of its run. It is written as the run starts, with every test as an error, and
 * again as they finish. So not even SIGKILL leaves the report of an earlier run.
 */
public final class LiveReport implements AutoCloseable {
    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(200);

    /** The pause between two writes is this many times as long as a write takes. */
    private static final int PAUSE_FACTOR = 20;

    private final Optional<ReportFile> file;
    private final String suite;
    private final Shutdown.Step last;
    private List<List<TestResult>> results;
    private boolean stale = true;
    private boolean closed;

    /** Without a {@code file} it does nothing. {@code tests} stand in until their results come. */
    public LiveReport(Optional<ReportFile> file, String suite, List<TestResult> tests) {
        this.file = file;
        this.suite = suite;
        results = slots(tests);
        if (file.filter(ReportFile::canBeRewritten).isPresent()) {
            write();
            Thread writer = new Thread(this::keepWriting, "blemu-report");
            writer.setDaemon(true);
            writer.start();
        }
        last = Shutdown.register(Shutdown.Stage.REPORTS, this::writeLast);
    }

    /**
     * Covers the time before a run can start, in which scripts are read and no output is opened. A signal that comes before the
     * result is closed still replaces the report of an earlier run.
     */
    public static Shutdown.Step whileStarting(Optional<Path> file, String suite) {
        return Shutdown.register(
                Shutdown.Stage.REPORTS,
                () -> file.filter(path -> Shutdown.isUnderWay()
                                && !OutputFile.isStream(path)
                                && JunitReport.isOne(FileKind.head(path)))
                        .ifPresent(path -> new ReportFile(path)
                                .write(JunitReport.of(suite, List.of(TestResult.unfinished(suite, ""))))));
    }

    /** Replaces all the tests, for a run that has only now found out which they are. */
    public synchronized void expect(List<TestResult> tests) {
        results = slots(tests);
        stale = true;
    }

    /** The test at this index has finished, with one result or several. */
    public synchronized void finished(int index, List<TestResult> outcome) {
        // What ends while blemu is being stopped has been cut short.
        if (!Shutdown.isUnderWay()) {
            results.set(index, outcome);
            stale = true;
        }
    }

    @Override
    public void close() {
        last.close();
    }

    private static List<List<TestResult>> slots(List<TestResult> tests) {
        return tests.stream().map(List::of).collect(Collectors.toCollection(ArrayList::new));
    }

    private synchronized void keepWriting() {
        try {
            while (!closed) {
                long began = System.nanoTime();
                write();
                TimeUnit.NANOSECONDS.timedWait(
                        this, Math.max(SHORTEST_PAUSE.toNanos(), PAUSE_FACTOR * (System.nanoTime() - began)));
            }
        } catch (InterruptedException | InputException e) {
            // The last write tries again, and tells the user if it fails.
        }
    }

    private synchronized void writeLast() {
        closed = true;
        notifyAll();
        write();
    }

    private synchronized void write() {
        if (stale && file.isPresent()) {
            file.get()
                    .write(JunitReport.of(
                            suite, results.stream().flatMap(List::stream).toList()));
            stale = false;
        }
    }
}
