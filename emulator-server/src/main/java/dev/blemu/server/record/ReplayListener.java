package dev.blemu.server.record;

import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.Scalar;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Follows a replay, input by input, up to its end or its first difference. */
public interface ReplayListener {
    ReplayListener NONE = new ReplayListener() {};

    /**
     * The bench has been made.
     *
     * @param signals describes a signal, by any of its names
     */
    default void began(BoardSource.Document board, Description bench, Function<String, Description.Signal> signals) {}

    /** Bench time has passed with no input. */
    default void waited(long nanos) {}

    /** A transfer has ended. {@code request} is missing if the transfer was sent one message at a time. */
    default void transferred(Event.Transfer transfer, Optional<BusRequest<?>> request) {}

    /** A transfer has ended, whose result nothing should be expected of. */
    default void transferredUnchecked(Event.Transfer transfer, BusRequest<?> request) {}

    /** Something that a reader should know at this point. */
    default void remarked(String text) {}

    default void done(BenchRequest<?> request, Result result) {}

    default void refused(String method, String reason) {}

    /** The recording is over, and the signals whose values are words have these values. */
    default void ended(Map<String, Scalar> words) {}
}
