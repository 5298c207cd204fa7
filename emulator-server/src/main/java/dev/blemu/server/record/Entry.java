package dev.blemu.server.record;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.Status;
import dev.blemu.protocol.Time;
import dev.blemu.protocol.WaitRequest;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.Method;
import dev.blemu.protocol.codec.Params;
import dev.blemu.server.bench.HeldBus;
import dev.blemu.server.bench.Input;
import dev.blemu.server.mapping.EventMapper;
import dev.blemu.server.request.BusHandler;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A line of a recording after the first: an input, and what came of it. The parameters and the result stay plain JSON, so
 * that a recording still opens when a later release has added members.
 *
 * @param nanos the bench time at which the input began
 * @param error why it was refused; it has a result otherwise
 */
record Entry(
        long nanos,
        String method,
        Map<String, Object> params,
        Optional<Map<String, Object>> result,
        Optional<String> error) {
    // These three are methods of recordings only.
    private static final String END = "end";
    private static final String SEND = "i2c.send";
    private static final String STOP = "i2c.stop";

    /** The parameters of {@link #SEND}. */
    private record Send(boolean first, Object message) {}

    /** The state in which a bench was left. It has no analog value, since a run that never read one should not depend on it. */
    record EndState(Map<String, Integer> registers, Map<String, Scalar> signals) {
        static EndState of(Bench bench) {
            Map<String, Scalar> words = new LinkedHashMap<>();
            bench.signals().list().stream()
                    .filter(signal -> signal.unit().isEmpty())
                    .forEach(signal ->
                            words.put(signal.name(), new Scalar(bench.signals().get(signal.name()))));
            return new EndState(bench.registers().values(), words);
        }
    }

    // A recording leaves out what says nothing of the bench's behaviour: its name, its clock, and advice in prose.
    private record RecordedStatus(
            Map<String, Integer> registers, Map<String, Scalar> signals, List<Status.Fault> faults) {}

    private record RecordedWarnings(List<WarningCount> warnings) {}

    private record WarningCount(String code, long count) {}

    private record NotSent(String status) {}

    static Entry done(long nanos, Input input, Result result) {
        return of(nanos, input, Optional.of(Binder.toObject(recorded(result))), Optional.empty());
    }

    static Entry refused(long nanos, Input input, String reason) {
        return of(nanos, input, Optional.empty(), Optional.of(reason));
    }

    /** The last line. */
    static Entry end(Bench bench) {
        return new Entry(
                bench.now(), END, Map.of(), Optional.of(Binder.toObject(EndState.of(bench))), Optional.empty());
    }

    static Entry read(Object line) {
        Entry entry = Binder.fromJson(line, Entry.class);
        if (entry.result.isEmpty() && entry.error.isEmpty()) {
            throw new InputException("'result' is missing");
        }
        return entry;
    }

    boolean isEnd() {
        return method.equals(END);
    }

    /** The input of any line but the last. It throws if the line's form is wrong, which that of a recorded input never was. */
    Input input() {
        if (method.equals(STOP)) {
            return new Input.HeldStop();
        }
        if (!method.equals(SEND)) {
            return new Input.Requested(Method.named(method).request(params));
        }
        Send send = Binder.fromJson(params, Send.class);
        return new Input.HeldMessage(
                send.first, BusHandler.message("message.", Params.message("message", send.message)));
    }

    /** What came of it, for people. */
    String outcome() {
        return Names.printable(
                error.map(reason -> "refused: " + reason).orElseGet(() -> Json.write(result.orElseThrow())));
    }

    private static Entry of(long nanos, Input input, Optional<Map<String, Object>> result, Optional<String> error) {
        if (input instanceof Input.HeldMessage held) {
            return new Entry(
                    nanos,
                    SEND,
                    Binder.toObject(new Send(held.first(), EventMapper.message(held.message()))),
                    result,
                    error);
        }
        if (input instanceof Input.HeldStop) {
            return new Entry(nanos, STOP, Map.of(), result, error);
        }
        Request<?> request = input instanceof Input.Waited waited
                ? new WaitRequest.Advance(new Time.Typed(Scalar.of(Format.nanos(waited.nanos()))))
                : ((Input.Requested) input).request();
        return new Entry(nanos, Method.of(request).wireName(), Binder.toObject(request), result, error);
    }

    private static Object recorded(Result result) {
        if (result instanceof Status status) {
            return new RecordedStatus(status.registers(), status.signals(), status.faults());
        }
        if (result instanceof BenchRequest.WarningList list) {
            return new RecordedWarnings(list.warnings().stream()
                    .map(warning -> new WarningCount(warning.code(), warning.count()))
                    .toList());
        }
        return result instanceof HeldBus.NoTransfer ? new NotSent("no-transfer") : result;
    }
}
