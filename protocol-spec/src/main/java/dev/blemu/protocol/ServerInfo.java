package dev.blemu.protocol;

import java.util.List;
import java.util.Optional;

/** The result of {@code hello}. A binary frame carries only the two versions. */
public record ServerInfo(
        @As(Shape.BYTE) int protocol, String version, Optional<Limits> limits, Optional<List<String>> boards)
        implements Result {
    /** SPEC.md says what each limit bounds. */
    public record Limits(
            int messageBytes,
            int jsonDepth,
            int batch,
            int transferMessages,
            int transferBytes,
            int blockBytes,
            int names,
            int benches,
            int snapshots,
            int faults,
            int queuedEvents,
            int queuedBytes,
            int connections,
            int webConnections,
            int usbipConnections,
            int largeMessageBytes,
            int largeMessages,
            int boardDepth,
            int yamlAliases,
            int heapPercent,
            int waitEvents,
            int transferEvents,
            int catchUpEvents,
            Optional<Integer> monitors) {}
}
