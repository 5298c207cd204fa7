package dev.blemu.server.record;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.HeldSteps;
import dev.blemu.server.bench.HostedBench;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Plays a recording again on the manual clock, up to its first difference. */
public final class Replay {
    /**
     * How a replay went.
     *
     * @param inputs how many gave their recorded result
     * @param difference the first, on several lines
     * @param note how the file falls short of a whole run
     * @param script the run as a script, if that was asked for and nothing differed
     */
    public record Verdict(
            long inputs,
            long nanos,
            Optional<String> difference,
            Optional<String> note,
            Optional<ScriptWriter.Text> script) {}

    private final RecordingReader reader;
    private final HostedBench hosted;
    private final Optional<ScriptWriter> script;
    private long inputs;

    private Replay(RecordingReader reader, HostedBench hosted, Optional<ScriptWriter> script) {
        this.reader = reader;
        this.hosted = hosted;
        this.script = script;
    }

    /** {@code onBench} gets the new bench before its first input. */
    public static Verdict of(Path file, Consumer<HostedBench> onBench, boolean toScript) {
        // A bench on the manual clock sets no timer, so this never starts a thread.
        ScheduledExecutorService timers = Executors.newSingleThreadScheduledExecutor();
        try (RecordingReader reader = new RecordingReader(file)) {
            Header header = reader.header();
            HostedBench hosted = reader.here(() -> new Benches(
                            timers,
                            Request.checked(Method.BENCH_CREATE, header.settings())
                                    .params())
                    .named(Benches.DEFAULT));
            onBench.accept(hosted);
            return new Replay(
                            reader,
                            hosted,
                            toScript
                                    ? Optional.of(hosted.use(bench -> new ScriptWriter(header, bench)))
                                    : Optional.empty())
                    .play();
        } finally {
            timers.shutdown();
        }
    }

    private Verdict play() {
        boolean ended = false;
        for (Optional<Entry> next = reader.next(); next.isPresent(); next = reader.next()) {
            Entry entry = next.get();
            Optional<String> difference = reader.here(() -> hosted.use(bench -> play(bench, entry)));
            if (difference.isPresent()) {
                String heading =
                        reader.place() + ": the replay differs at " + Format.nanos(Math.max(0, entry.nanos())) + ", in "
                                + Names.printable(entry.method()
                                        + (entry.params().isEmpty() ? "" : " " + Json.write(entry.params())));
                return new Verdict(
                        inputs,
                        hosted.use(Bench::now),
                        Optional.of(heading + "\n" + difference.get().indent(2).stripTrailing()),
                        Optional.empty(),
                        Optional.empty());
            }
            ended = entry.method().equals(Entry.END);
            inputs += ended ? 0 : 1;
        }
        Optional<String> note = reader.wasCut()
                ? Optional.of("the file is cut off in this line; all before it was replayed")
                : ended
                        ? Optional.empty()
                        : Optional.of(
                                "the file has no closing line, so the run was killed, is still going, or was cut off here");
        return new Verdict(
                inputs,
                hosted.use(Bench::now),
                Optional.empty(),
                note.map(text -> reader.place() + ": " + text),
                script.map(ScriptWriter::finish));
    }

    private Optional<String> play(Bench bench, Entry recorded) {
        if (recorded.nanos() < bench.now()) {
            return Optional.of(Comparison.shown("start: ", recorded.nanos() + " ns", bench.now() + " ns"));
        }
        pass(bench, recorded.nanos() - bench.now());
        Entry replayed = recorded.method().equals(Entry.END) ? Entry.end(bench) : perform(bench, recorded);
        Optional<String> difference = Comparison.difference(recorded, replayed);
        if (difference.isEmpty()) {
            script.ifPresent(writer -> writer.add(replayed));
        }
        return difference;
    }

    private Entry perform(Bench bench, Entry recorded) {
        Supplier<Map<String, Object>> input = input(bench, recorded);
        try {
            return Entry.done(recorded.nanos(), recorded.method(), recorded.params(), input.get());
        } catch (InputException | ProtocolException e) {
            return Entry.refused(
                    recorded.nanos(), recorded.method(), recorded.params(), String.valueOf(e.getMessage()));
        }
    }

    /** Checks the input's form, which a recorded one always had, and gives the way to carry it out. */
    private Supplier<Map<String, Object>> input(Bench bench, Entry recorded) {
        Optional<Supplier<Map<String, Object>>> step =
                HeldSteps.again(hosted, recorded.method(), new Fields(recorded.params()));
        if (step.isPresent()) {
            return step.get();
        }
        Request request = Request.checked(Method.named(recorded.method()), recorded.params());
        if (request.method() == Method.CLOCK_ADVANCE) {
            return () -> {
                pass(bench, Values.nanos(request.params().text("by")));
                return Json.object("nanos", bench.now());
            };
        }
        return () -> hosted.perform(request);
    }

    private void pass(Bench bench, long nanos) {
        bench.advance(nanos);
        script.ifPresent(writer -> writer.pass(nanos));
    }
}
