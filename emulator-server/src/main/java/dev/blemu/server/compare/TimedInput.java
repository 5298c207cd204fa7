package dev.blemu.server.compare;

import dev.blemu.core.bench.Bench;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Scalar;
import java.util.Map;
import java.util.stream.Collectors;

/** An input to a bench that is not in the capture, at a time of the capture. */
record TimedInput(long nanos, Request<?> request) {
    static TimedInput set(long nanos, String signal, String value) {
        return new TimedInput(nanos, new BenchRequest.SetSignal(signal, Scalar.of(value)));
    }

    static TimedInput write(long nanos, int address, int register, int value) {
        return new TimedInput(
                nanos, new BusRequest.WriteByteData(Scalar.of(address), Scalar.of(register), Scalar.of(value), false));
    }

    void apply(Bench bench) {
        if (request instanceof BenchRequest.SetSignal set) {
            bench.signals().set(set.name(), set.value().text());
        } else if (request instanceof BusRequest.WriteByteData write) {
            bench.smbus((int) write.address().number(), false)
                    .writeByteData(
                            (int) write.register().number(), (int) write.value().number());
        } else if (request instanceof BenchRequest.InjectFault fault) {
            bench.inject(
                    fault.kind(),
                    fault.keys().entrySet().stream()
                            .collect(Collectors.toMap(
                                    Map.Entry::getKey, key -> key.getValue().text())));
        }
    }
}
