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
import java.util.Optional;
import java.util.function.Consumer;

/** The waveforms and the recording of one bench. */
final class Capture implements InputListener {
    private final HostedBench hosted;
    private final Bench bench;
    private final Optional<Tracer> tracer;
    private final Optional<Recorder> recorder;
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
        Optional<OutputFile> vcd = targets.vcd().map(path -> new OutputFile(path, warnings));
        try {
            recorder = targets.recording().map(path -> new Recorder(hosted, new OutputFile(path, warnings)));
        } catch (InputException e) {
            vcd.ifPresent(OutputFile::close);
            throw e;
        }
        tracer = vcd.map(file -> new Tracer(bench, file, Catalog.version(), Tracer.LIMIT));
    }

    /** Whether the bench has had an input. */
    boolean isUsed() {
        return used;
    }

    void close() {
        hosted.detach();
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
