package dev.blemu.server.bench;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.TransferResult;
import dev.blemu.core.event.Mistake;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.Request;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Carries out the requests that act on one bench at one instant. */
final class BenchRequests {
    /** No part of a run: a description follows from the board alone, and the scope's samples from when it was read. */
    private static final Set<Method> ASIDES =
            EnumSet.of(Method.BENCH_DESCRIBE, Method.SIGNAL_DESCRIBE, Method.SCOPE_READ, Method.SCOPE_START_UP);

    private BenchRequests() {}

    static Map<String, Object> execute(HostedBench hosted, Bench bench, Request request) {

        return ASIDES.contains(request.method())
                ? carryOut(hosted, bench, request)
                : hosted.input(
                        request.method().wireName(),
                        request.params().members(),
                        () -> carryOut(hosted, bench, request),
                        result -> result);
    }

    private static Map<String, Object> carryOut(HostedBench hosted, Bench bench, Request request) {
        if (request.method().isTransfer()) {
            return hosted.isBusHeld()
                    ? BusRequest.outcome(new TransferResult(BusStatus.BUS_BUSY, 0, 0, List.of()))
                    : new BusRequest(bench, request).execute();
        }
        Fields params = request.params();
        return switch (request.method()) {
            case BENCH_DESCRIBE -> Documents.describe(hosted, bench);
            case SCOPE_READ -> ScopeDocuments.sweep(hosted, bench, params.optionalText("since"));
            case SCOPE_START_UP -> ScopeDocuments.startUp(hosted);
            case BENCH_STATUS -> Documents.status(hosted, bench);
            case BENCH_WARNINGS ->
                Json.object(
                        "warnings",
                        Documents.warnings(
                                hosted,
                                params.optionalText("code")
                                        .map(code -> InputException.inField(
                                                "code", () -> Names.pick("warning", code, Mistake.class)))));
            case BENCH_RESET -> timeAfter(bench, hosted::reset);
            case BENCH_SNAPSHOT -> timeAfter(bench, () -> hosted.snapshot(params.text("name")));
            case BENCH_RESTORE -> timeAfter(bench, () -> hosted.restore(params.text("name")));
            case CLOCK_NOW -> timeAfter(bench, () -> {});
            case SIGNAL_SET -> {
                bench.signals().set(params.text("name"), params.text("value"));
                yield Json.object();
            }
            case SIGNAL_GET -> {
                Map<String, Object> values = new LinkedHashMap<>();
                params.texts("names")
                        .forEach(name -> values.put(
                                name,
                                InputException.inField(
                                        "names", () -> bench.signals().get(name))));
                yield values;
            }
            case SIGNAL_DESCRIBE ->
                Documents.signal(
                        bench,
                        InputException.inField("name", () -> bench.signals().describe(params.text("name"))));
            case FAULT_INJECT -> {
                Map<String, String> keys = new LinkedHashMap<>();
                params.members().forEach((key, value) -> keys.put(key, value.toString()));
                keys.remove("kind");
                yield Json.object("id", bench.inject(params.text("kind"), keys));
            }
            case FAULT_CLEAR ->
                Json.object("cleared", bench.clear(params.optionalText("id"), params.optionalText("kind")));
            case FAULT_LIST ->
                Json.object(
                        "faults",
                        bench.faults(params.optionalText("id"), params.optionalText("kind")).stream()
                                .map(Documents::fault)
                                .toList());
            default -> throw new InputException(request.method().wireName() + " is not a request to a bench");
        };
    }

    private static Map<String, Object> timeAfter(Bench bench, Runnable action) {
        action.run();
        return Json.object("nanos", bench.now());
    }
}
