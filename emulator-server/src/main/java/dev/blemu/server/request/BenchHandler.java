package dev.blemu.server.request;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import dev.blemu.core.warning.Mistake;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.BenchRequest.ClearFaults;
import dev.blemu.protocol.BenchRequest.Describe;
import dev.blemu.protocol.BenchRequest.DescribeSignal;
import dev.blemu.protocol.BenchRequest.GetSignals;
import dev.blemu.protocol.BenchRequest.GetStatus;
import dev.blemu.protocol.BenchRequest.InjectFault;
import dev.blemu.protocol.BenchRequest.ListFaults;
import dev.blemu.protocol.BenchRequest.ListWarnings;
import dev.blemu.protocol.BenchRequest.Now;
import dev.blemu.protocol.BenchRequest.ReadScope;
import dev.blemu.protocol.BenchRequest.ReadStartUp;
import dev.blemu.protocol.BenchRequest.Reset;
import dev.blemu.protocol.BenchRequest.Restore;
import dev.blemu.protocol.BenchRequest.SetSignal;
import dev.blemu.protocol.BenchRequest.Snapshot;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.Status;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.mapping.DescriptionMapper;
import dev.blemu.server.mapping.ScopeMapper;
import dev.blemu.server.mapping.StatusMapper;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Carries out the requests that act on one bench at one instant. */
public final class BenchHandler implements BenchRequest.Visitor<Result> {
    private final HostedBench hosted;
    private final Bench bench;

    private BenchHandler(HostedBench hosted, Bench bench) {
        this.hosted = hosted;
        this.bench = bench;
    }

    /** The caller holds the bench's lock. */
    public static Result handle(HostedBench hosted, Bench bench, BenchRequest<?> request) {
        BenchHandler handler = new BenchHandler(hosted, bench);
        return request.isRecorded() ? hosted.input(request, () -> request.accept(handler)) : request.accept(handler);
    }

    @Override
    public Description describe(Describe request) {
        return DescriptionMapper.describe(hosted, bench);
    }

    @Override
    public BenchRequest.RegisterList listRegisters(BenchRequest.ListRegisters request) {
        return new BenchRequest.RegisterList(DescriptionMapper.registers(bench));
    }

    @Override
    public Status getStatus(GetStatus request) {
        return StatusMapper.status(hosted, bench);
    }

    @Override
    public BenchRequest.WarningList listWarnings(ListWarnings request) {
        Optional<Mistake> only = InputException.inField(
                "code", () -> request.code().map(code -> Names.pick("warning", code, Mistake.class)));
        return new BenchRequest.WarningList(hosted.warnings().list().stream()
                .filter(tally -> only.isEmpty() || only.get() == tally.first().mistake())
                .map(StatusMapper::warning)
                .toList());
    }

    @Override
    public Result.BenchTime reset(Reset request) {
        hosted.rewind(bench::reset);
        hosted.warnings().clear();
        return time();
    }

    @Override
    public Result.BenchTime snapshot(Snapshot request) {
        hosted.snapshots().save(request.name(), bench);
        return time();
    }

    @Override
    public Result.BenchTime restore(Restore request) {
        var snapshot = hosted.snapshots().named(request.name());
        hosted.rewind(() -> bench.restore(snapshot));
        return time();
    }

    @Override
    public Result.Empty setSignal(SetSignal request) {
        bench.signals().set(request.name(), request.value().text());
        return new Result.Empty();
    }

    @Override
    public BenchRequest.SignalValues getSignals(GetSignals request) {
        Map<String, Scalar> values = new LinkedHashMap<>();
        for (String name : request.names()) {
            values.put(
                    name,
                    new Scalar(InputException.inField(
                            "names", () -> bench.signals().get(name))));
        }
        return new BenchRequest.SignalValues(values);
    }

    @Override
    public Description.Signal describeSignal(DescribeSignal request) {
        return DescriptionMapper.signal(
                bench, InputException.inField("name", () -> bench.signals().describe(request.name())));
    }

    @Override
    public BenchRequest.FaultId injectFault(InjectFault request) {
        Map<String, String> keys = new LinkedHashMap<>();
        request.keys().forEach((key, value) -> keys.put(key, value.text()));
        return new BenchRequest.FaultId(bench.inject(request.kind(), keys));
    }

    @Override
    public BenchRequest.Cleared clearFaults(ClearFaults request) {
        return new BenchRequest.Cleared(bench.clear(request.id().map(Scalar::text), request.kind()));
    }

    @Override
    public BenchRequest.FaultList listFaults(ListFaults request) {
        return new BenchRequest.FaultList(bench.faults(request.id().map(Scalar::text), request.kind()).stream()
                .map(StatusMapper::fault)
                .toList());
    }

    @Override
    public Result.BenchTime now(Now request) {
        return time();
    }

    @Override
    public BenchRequest.ScopeTrace readScope(ReadScope request) {
        String since = request.since().map(Scalar::text).orElse("0");
        return ScopeMapper.trace(
                hosted, bench, InputException.inField("since", () -> Values.whole(since, 0, Long.MAX_VALUE)));
    }

    @Override
    public BenchRequest.StartUpTrace readStartUp(ReadStartUp request) {
        return ScopeMapper.startUp(hosted);
    }

    private Result.BenchTime time() {
        return new Result.BenchTime(bench.now());
    }
}
