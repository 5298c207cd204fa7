package dev.blemu.server.request;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.monitor.Condition;
import dev.blemu.core.monitor.Monitor;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.Verdict;
import dev.blemu.server.bench.HostedBench;
import java.util.HashMap;
import java.util.Map;

/** The monitors that one client has started. Each stays on its bench, and ends with the connection. */
final class SessionMonitors {
    static final int MAX_MONITORS = 256;

    private record Started(HostedBench hosted, Monitor monitor) {
        void stop() {
            hosted.release(bench -> bench.monitors().stop(monitor));
        }
    }

    private final Subscription subscription;
    private final Map<Integer, Started> byId = new HashMap<>();
    private int lastId;

    SessionMonitors(Subscription subscription) {
        this.subscription = subscription;
    }

    /** A monitor's reading as the wire has it. The caller holds the bench's lock. */
    static Verdict verdict(Bench bench, Monitor monitor) {
        Monitor.Reading reading = monitor.reading(bench.now());
        return new Verdict(
                bench.now(),
                reading.holds(),
                reading.nanos(),
                scalar(monitor.condition(), reading),
                monitor.condition().show(reading.value()),
                monitor.left(bench.now()).stream().boxed().findFirst());
    }

    static Condition condition(Bench bench, String check, boolean overBus) {
        return InputException.inField("check", () -> bench.condition(check, overBus));
    }

    SessionRequest.MonitorStarted start(HostedBench hosted, SessionRequest.StartMonitor request) {
        if (byId.size() >= MAX_MONITORS) {
            throw new ProtocolException(
                    ProtocolException.REFUSED, MAX_MONITORS + " checks are being watched already, which is the limit");
        }
        long nanos = request.length().map(time -> Wait.nanos("for", time)).orElse(Nanos.NEVER);
        return hosted.use(bench -> {
            Condition condition = condition(bench, request.check(), request.bus());
            int id = ++lastId;
            Monitor monitor = bench.monitors()
                    .start(
                            condition,
                            request.until(),
                            bench.now(),
                            nanos,
                            trip -> subscription.tell(
                                    new Event.Tripped(hosted.name(), trip.nanos(), id, scalar(condition, trip))));
            byId.put(id, new Started(hosted, monitor));
            return new SessionRequest.MonitorStarted(id, bench.now());
        });
    }

    Verdict read(Scalar id) {
        Started started = find("id", id);
        return started.hosted.use(bench -> verdict(bench, started.monitor));
    }

    Verdict stop(Scalar id) {
        Started started = find("id", id);
        try {
            return read(id);
        } finally {
            started.stop();
            byId.values().remove(started);
        }
    }

    /** A monitor that a wait on {@code hosted} can end at. */
    Monitor on(HostedBench hosted, Scalar id) {
        Started started = find("monitor", id);
        if (!started.hosted.equals(hosted)) {
            throw new InputException(
                    "monitor", "monitor " + id.text() + " watches another bench, " + started.hosted.name());
        }
        return started.monitor;
    }

    void stopAll() {
        byId.values().forEach(Started::stop);
        byId.clear();
    }

    private Started find(String field, Scalar id) {
        Started started =
                byId.get(InputException.inField(field, () -> (int) Values.whole(id.text(), 1, Integer.MAX_VALUE)));
        if (started == null) {
            throw new InputException(field, "this connection has no monitor " + id.text());
        }
        return started;
    }

    private static Scalar scalar(Condition condition, Monitor.Reading reading) {
        return condition instanceof Condition.OnRegister && reading.value() instanceof Double bits
                ? Scalar.of(bits.longValue())
                : new Scalar(reading.value());
    }
}
