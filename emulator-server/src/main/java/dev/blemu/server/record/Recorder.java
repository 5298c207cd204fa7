package dev.blemu.server.record;

import dev.blemu.core.bench.Bench;
import dev.blemu.protocol.Json;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.file.OutputFile;
import java.util.Map;

/** Writes one bench's recording. Each line is in the file before its result reaches the client. */
public final class Recorder {
    private final OutputFile file;

    /** Starts the recording of a new bench. */
    public Recorder(HostedBench hosted, OutputFile file) {
        this.file = file;
        write(Header.of(hosted).line());
    }

    public void did(long nanos, String method, Map<String, Object> params, Map<String, Object> result) {
        write(Entry.done(nanos, method, params, result).line());
    }

    public void refused(long nanos, String method, Map<String, Object> params, String reason) {
        write(Entry.refused(nanos, method, params, reason).line());
    }

    public void close(Bench bench) {
        write(Entry.end(bench).line());
        file.close();
    }

    private void write(Map<String, Object> line) {
        file.write(Json.write(line) + "\n");
    }
}
