package dev.blemu.server.capture;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.Result;
import dev.blemu.server.Catalog;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.bench.Input;
import dev.blemu.server.bench.InputListener;
import dev.blemu.server.file.OutputFile;
import dev.blemu.server.record.Recorder;
import dev.blemu.server.trace.Tracer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The waveforms and the recording of one bench. */
final class Capture implements InputListener {
    private final HostedBench hosted;
    private final Bench bench;
    private final Optional<Tracer> tracer;
    private final Optional<Recorder> recorder;
    private final Optional<OutputFile> waveforms;
    private final Optional<OutputFile> recording;
    private final Consumer<Capture> onEnd;
    private volatile boolean used;

    /** Opens the files of a bench that has had no input. Neither loses its old contents unless both can be written. */
    Capture(
            HostedBench hosted,
            Bench bench,
            Captures.Targets targets,
            Consumer<String> warnings,
            Consumer<Capture> onEnd) {
        this.hosted = hosted;
        this.bench = bench;
        this.onEnd = onEnd;
        waveforms = targets.vcd().map(path -> new OutputFile(path, warnings));
        try {
            recording = targets.recording().map(path -> new OutputFile(path, warnings));
        } catch (InputException e) {
            waveforms.ifPresent(OutputFile::close);
            throw e;
        }
        recorder = recording.map(file -> new Recorder(hosted, file));
        tracer = waveforms.map(file -> new Tracer(bench, file, Catalog.version(), Tracer.LIMIT));
    }

    /** Whether the bench has had an input. */
    boolean isUsed() {
        return used;
    }

    /** Ends the files, and lets the bench go on without them. */
    void detach() {
        hosted.detach();
    }

    /** Ends the bench together with its files, so that no result comes after a recording's last line. */
    void close() {
        hosted.close();
    }

    List<OutputFile> files() {
        return Stream.concat(waveforms.stream(), recording.stream()).toList();
    }

    @Override
    public boolean hasStoredAll(Duration patience) {
        return recording.isEmpty() || recording.get().awaitDelivery(patience);
    }

    @Override
    public void done(long nanos, Input input, Result result) {
        used = true;
        recorder.ifPresent(file -> file.done(nanos, input, result));
    }

    @Override
    public void refused(long nanos, Input input, String reason) {
        recorder.ifPresent(file -> file.refused(nanos, input, reason));
    }

    @Override
    public void released() {
        tracer.ifPresent(Tracer::flush);
    }

    @Override
    public void detached() {
        recorder.ifPresent(file -> file.close(bench));
        tracer.ifPresent(Tracer::close);
        onEnd.accept(this);
    }

    void hurry() {
        tracer.ifPresent(Tracer::hurry);
    }
}
