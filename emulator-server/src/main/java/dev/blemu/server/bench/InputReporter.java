package dev.blemu.server.bench;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Result;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;

/** Reports a bench's inputs to the listener that is attached to it. */
final class InputReporter {
    private final Bench bench;
    private final InputListener listener;

    /** Whether an input has been reported since the bench's lock was taken. */
    private boolean reported;

    InputReporter(Bench bench, InputListener listener) {
        this.bench = bench;
        this.listener = listener;
    }

    /** Runs all that one holder of the lock does. If that moves time with no input, it is reported as a wait. */
    <T> T turn(Function<Bench, T> action) {
        long start = bench.now();
        reported = false;
        try {
            return action.apply(bench);
        } finally {
            if (!reported && bench.now() > start) {
                listener.done(start, new Input.Waited(bench.now() - start), new Result.BenchTime(bench.now()));
            }
            listener.released();
        }
    }

    <R extends Result> R input(Input input, Supplier<R> action) {
        long start = bench.now();
        reported = true;
        try {
            R result = action.get();
            listener.done(start, input, result);
            return result;
        } catch (InputException | ProtocolException e) {
            listener.refused(start, input, String.valueOf(e.getMessage()));
            throw e;
        }
    }

    boolean isRecorded(Duration patience) {
        return listener.hasStoredAll(patience);
    }

    void detach() {
        listener.detached();
    }
}
