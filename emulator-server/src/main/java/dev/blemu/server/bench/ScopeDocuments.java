package dev.blemu.server.bench;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Json;
import dev.blemu.server.scope.Sample;
import dev.blemu.server.scope.Scope;
import dev.blemu.server.scope.StartUp;
import dev.blemu.server.scope.Sweep;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** What a bench's scope has sampled, as JSON. */
final class ScopeDocuments {
    private ScopeDocuments() {}

    static Map<String, Object> sweep(HostedBench hosted, Bench bench, Optional<String> since) {
        Scope scope = hosted.scope();
        Sweep.Part part =
                scope.read(InputException.inField("since", () -> Values.whole(since.orElse("0"), 0, Long.MAX_VALUE)));
        Map<String, Object> document = samples(scope, part.samples());
        document.put("next", part.next());
        document.put("status", Documents.status(hosted, bench));
        return document;
    }

    static Map<String, Object> startUp(HostedBench hosted) {
        Scope scope = hosted.scope();
        Optional<StartUp> last = scope.lastStartUp();
        Map<String, Object> document = samples(scope, last.map(StartUp::samples).orElse(List.of()));
        document.put("complete", last.filter(StartUp::isComplete).isPresent());
        document.put(
                "events",
                last.map(StartUp::events).orElse(List.of()).stream()
                        .map(event -> EventDocuments.of(hosted.name(), event))
                        .toList());
        return document;
    }

    private static Map<String, Object> samples(Scope scope, List<Sample> samples) {
        return Json.object(
                "signals", scope.signals(),
                "nanos", samples.stream().map(Sample::nanos).toList(),
                "values",
                        IntStream.range(0, scope.signals().size())
                                .mapToObj(channel -> samples.stream()
                                        .map(sample -> sample.value(channel))
                                        .toList())
                                .toList(),
                "startUps", scope.startUps());
    }
}
