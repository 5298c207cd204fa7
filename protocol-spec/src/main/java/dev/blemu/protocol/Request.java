package dev.blemu.protocol;

/**
 * A request, whose result is an {@code R}. Each is a record in one of five families, and its components are its
 * parameters in frame order. The codecs find a request through its {@link Wire} annotation. The server handles it
 * through its family's visitor, so a request without a handler does not compile.
 */
public sealed interface Request<R extends Result>
        permits SessionRequest, BenchRequest, BusRequest, StepRequest, WaitRequest {
    <T> T route(Router<T> router);

    /** What to do with each family. */
    interface Router<T> {
        T session(SessionRequest<?> request);

        T bench(BenchRequest<?> request);

        T bus(BusRequest<?> request);

        T step(StepRequest<?> request);

        T waitFor(WaitRequest<?> request);
    }
}
