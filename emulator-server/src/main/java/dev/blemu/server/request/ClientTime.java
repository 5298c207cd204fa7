package dev.blemu.server.request;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.value.Format;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Time;
import dev.blemu.server.bench.HostedBench;
import java.util.Optional;

/** The bench times that a client gives which keeps the time itself, such as a CPU emulator. */
final class ClientTime {
    private ClientTime() {}

    /** 0 if the parameter {@code field} is left out. */
    static long read(String field, Optional<Time> time) {
        return time.map(given -> Wait.nanos(field, given)).orElse(0L);
    }

    /** A time that has passed means now. So does any time on the realtime clock, which no client owns. */
    static void moveTo(HostedBench hosted, Bench bench, long time) {
        if (!hosted.isRealtime() && time > bench.now() && !bench.advanceTo(time, Wait.MAX_EVENTS)) {
            throw new ProtocolException(
                    ProtocolException.STOPPED,
                    "the bench stopped at " + Format.nanos(bench.now()) + " on its way to " + Format.nanos(time)
                            + ": one request may run " + Wait.MAX_EVENTS + " events. Send it again to go on");
        }
    }
}
