package dev.blemu.server.request;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Signal;
import dev.blemu.core.bench.Signals;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.server.bench.HostedBench;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One client's {@code signal.exchange}, and the values that it has been told. */
final class Exchanges {
    private final Map<String, Object> told = new HashMap<>();

    /** The client has selected another bench. */
    void forget() {
        told.clear();
    }

    /** The caller holds the bench's lock. A recording gets each input as a {@code signal.set}. */
    SessionRequest.Exchanged exchange(HostedBench hosted, Bench bench, SessionRequest.Exchange request) {
        Signals signals = bench.signals();
        long at = ClientTime.read("at", request.at());
        long to = ClientTime.read("to", request.to());
        Map<String, Scalar> inputs = request.set().orElse(Map.of());
        List<String> watched = request.watch().orElseGet(() -> outputs(signals));
        inputs.forEach((name, value) -> check("set", () -> signals.prepare(name, value.text())));
        watched.forEach(name -> check("watch", () -> signals.describe(name)));

        ClientTime.moveTo(hosted, bench, at);
        inputs.forEach((name, value) -> BenchHandler.handle(hosted, bench, new BenchRequest.SetSignal(name, value)));
        ClientTime.moveTo(hosted, bench, to);

        Map<String, Scalar> changed = new LinkedHashMap<>();
        for (String name : watched) {
            Object value = signals.get(name);
            if (!value.equals(told.put(signals.describe(name).name(), value))) {
                changed.put(name, new Scalar(value));
            }
        }
        return new SessionRequest.Exchanged(
                bench.now(), changed, Optional.of(bench.nextEvent()).filter(next -> next != Nanos.NEVER));
    }

    private static List<String> outputs(Signals signals) {
        return signals.list().stream()
                .filter(signal -> signal.kind() == Signal.Kind.OUTPUT)
                .map(Signal::name)
                .toList();
    }

    private static void check(String field, Runnable action) {
        try {
            action.run();
        } catch (InputException e) {
            throw new InputException(field, e.reason());
        }
    }
}
