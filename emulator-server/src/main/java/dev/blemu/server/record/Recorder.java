package dev.blemu.server.record;

import dev.blemu.core.bench.Bench;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.bench.Input;
import dev.blemu.server.file.OutputFile;

/** Writes one bench's recording. Each line is in the file before its result reaches the client. */
public final class Recorder {
    private final OutputFile file;

    /** Starts the recording of a new bench. */
    public Recorder(HostedBench hosted, OutputFile file) {
        this.file = file;
        write(Header.of(hosted));
    }

    public void done(long nanos, Input input, Result result) {
        write(Entry.done(nanos, input, result));
    }

    public void refused(long nanos, Input input, String reason) {
        write(Entry.refused(nanos, input, reason));
    }

    public void close(Bench bench) {
        write(Entry.end(bench));
        file.close();
    }

    private void write(Record line) {
        file.write(Json.write(Binder.toObject(line)) + "\n");
    }
}
