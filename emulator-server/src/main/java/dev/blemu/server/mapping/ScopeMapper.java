package dev.blemu.server.mapping;

import dev.blemu.core.bench.Bench;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.scope.RollingTrace;
import dev.blemu.server.scope.Sample;
import dev.blemu.server.scope.Scope;
import dev.blemu.server.scope.StartUp;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reports what a bench's scope has sampled. */
public final class ScopeMapper {
    private ScopeMapper() {}

    public static BenchRequest.ScopeTrace trace(HostedBench hosted, Bench bench, long since) {
        Scope scope = hosted.scope();
        RollingTrace.Part part = scope.read(since);
        return new BenchRequest.ScopeTrace(
                samples(scope, part.samples()), part.next(), StatusMapper.status(hosted, bench));
    }

    public static BenchRequest.StartUpTrace startUp(HostedBench hosted) {
        Scope scope = hosted.scope();
        Optional<StartUp> last = scope.lastStartUp();
        return new BenchRequest.StartUpTrace(
                samples(scope, last.map(StartUp::samples).orElse(List.of())),
                last.filter(StartUp::isComplete).isPresent(),
                last.map(StartUp::events).orElse(List.of()).stream()
                        .map(event -> EventMapper.of(hosted.name(), event))
                        .toList());
    }

    private static BenchRequest.Samples samples(Scope scope, List<Sample> samples) {
        return new BenchRequest.Samples(
                scope.signals(),
                samples.stream().map(Sample::nanos).toList(),
                IntStream.range(0, scope.signals().size())
                        .mapToObj(probe -> samples.stream()
                                .map(sample -> sample.value(probe))
                                .toList())
                        .toList(),
                scope.startUps());
    }
}
