package dev.blemu.protocol;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A request that acts on the selected bench at one instant. */
public sealed interface BenchRequest<R extends Result> extends Request<R> {
    @Wire("bench.describe")
    record Describe() implements BenchRequest<Description> {
        @Override
        public boolean isRecorded() {
            return false;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.describe(this);
        }
    }

    /** The registers of the description alone, for a client that is in a hurry. */
    @Wire("bench.registers")
    record ListRegisters() implements BenchRequest<RegisterList> {
        @Override
        public boolean isRecorded() {
            return false;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.listRegisters(this);
        }
    }

    record RegisterList(List<Description.Register> registers) implements Result {}

    @Wire("bench.status")
    record GetStatus() implements BenchRequest<Status> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.getStatus(this);
        }
    }

    @Wire("bench.warnings")
    record ListWarnings(Optional<String> code) implements BenchRequest<WarningList> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.listWarnings(this);
        }
    }

    record WarningList(List<Status.Warning> warnings) implements Result {}

    @Wire(value = "bench.reset", operation = 0x03)
    record Reset() implements BenchRequest<Result.BenchTime> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.reset(this);
        }
    }

    @Wire("bench.snapshot")
    record Snapshot(String name) implements BenchRequest<Result.BenchTime> {
        @Override
        public boolean keepsMemory() {
            return true;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.snapshot(this);
        }
    }

    @Wire("bench.restore")
    record Restore(String name) implements BenchRequest<Result.BenchTime> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.restore(this);
        }
    }

    @Wire(value = "signal.set", operation = 0x30)
    record SetSignal(String name, Scalar value) implements BenchRequest<Result.Empty> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.setSignal(this);
        }
    }

    @Wire(value = "signal.get", operation = 0x31)
    record GetSignals(@As(Shape.NAMES) List<String> names) implements BenchRequest<SignalValues> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.getSignals(this);
        }
    }

    /** The values, under the names as they were given. */
    record SignalValues(@Inline @As(Shape.VALUES) Map<String, Scalar> values) implements Result {
        public Scalar of(String name) {
            return requireNonNull(values.get(name), name);
        }
    }

    @Wire("signal.describe")
    record DescribeSignal(String name) implements BenchRequest<Description.Signal> {
        @Override
        public boolean isRecorded() {
            return false;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.describeSignal(this);
        }
    }

    /** Which {@code keys} there may be depends on the kind, so the server checks them. */
    @Wire("fault.inject")
    record InjectFault(String kind, @Inline Map<String, Scalar> keys) implements BenchRequest<FaultId> {
        @Override
        public boolean keepsMemory() {
            return true;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.injectFault(this);
        }
    }

    record FaultId(int id) implements Result {}

    @Wire("fault.clear")
    record ClearFaults(Optional<Scalar> id, Optional<String> kind) implements BenchRequest<Cleared> {
        public static final ClearFaults ALL = new ClearFaults(Optional.empty(), Optional.empty());

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.clearFaults(this);
        }
    }

    record Cleared(int cleared) implements Result {}

    @Wire("fault.list")
    record ListFaults(Optional<Scalar> id, Optional<String> kind) implements BenchRequest<FaultList> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.listFaults(this);
        }
    }

    record FaultList(List<Status.Fault> faults) implements Result {}

    @Wire(value = "clock.now", operation = 0x41)
    record Now() implements BenchRequest<Result.BenchTime> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.now(this);
        }
    }

    @Wire("scope.read")
    record ReadScope(Optional<Scalar> since) implements BenchRequest<ScopeTrace> {
        @Override
        public boolean isRecorded() {
            return false;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.readScope(this);
        }
    }

    record ScopeTrace(@Inline Samples samples, long next, Status status) implements Result {}

    @Wire("scope.startUp")
    record ReadStartUp() implements BenchRequest<StartUpTrace> {
        @Override
        public boolean isRecorded() {
            return false;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.readStartUp(this);
        }
    }

    record StartUpTrace(@Inline Samples samples, boolean complete, List<Event> events) implements Result {}

    /** {@code values} has a list for each signal, with an item for each time in {@code nanos}. */
    record Samples(List<String> signals, List<Long> nanos, List<List<Float>> values, long startUps) {}

    interface Visitor<T> {
        T describe(Describe request);

        T listRegisters(ListRegisters request);

        T getStatus(GetStatus request);

        T listWarnings(ListWarnings request);

        T reset(Reset request);

        T snapshot(Snapshot request);

        T restore(Restore request);

        T setSignal(SetSignal request);

        T getSignals(GetSignals request);

        T describeSignal(DescribeSignal request);

        T injectFault(InjectFault request);

        T clearFaults(ClearFaults request);

        T listFaults(ListFaults request);

        T now(Now request);

        T readScope(ReadScope request);

        T readStartUp(ReadStartUp request);
    }

    <T> T accept(Visitor<T> visitor);

    /** Whether the server keeps something for the client afterwards, and so needs room for it. */
    default boolean keepsMemory() {
        return false;
    }

    /** False for a request that is no part of a run: it changes nothing, and its result does not judge the chip. */
    default boolean isRecorded() {
        return true;
    }

    @Override
    default <T> T route(Router<T> router) {
        return router.bench(this);
    }
}
