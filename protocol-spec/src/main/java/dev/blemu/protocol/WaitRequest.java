package dev.blemu.protocol;

import java.util.List;
import java.util.Optional;

/** A request to let bench time pass. */
public sealed interface WaitRequest<R extends Result> extends Request<R> {
    @Wire(value = "clock.advance", operation = 0x40)
    record Advance(Time by) implements WaitRequest<Result.BenchTime> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.advance(this);
        }
    }

    /** It ends early at the first change of a pin. */
    @Wire(value = "clock.advanceToPin", operation = 0x42)
    record AdvanceToPin(Time by) implements WaitRequest<Result.BenchTime> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.advanceToPin(this);
        }
    }

    /** It ends early at the first event of these {@code types}, or once the connection's {@code monitor} has tripped. */
    @Wire("clock.advanceToEvent")
    record AdvanceToEvent(Time by, @As(Shape.NAMES) Optional<List<String>> types, Optional<Scalar> monitor)
            implements WaitRequest<Result.BenchTime> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.advanceToEvent(this);
        }
    }

    /** It ends at the moment at which the check becomes true. */
    @Wire("clock.advanceUntil")
    record AdvanceUntil(String check, Time by) implements WaitRequest<Verdict> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.advanceUntil(this);
        }
    }

    /** It ends at the moment at which the check becomes false. */
    @Wire("clock.advanceWhile")
    record AdvanceWhile(String check, Time by) implements WaitRequest<Verdict> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.advanceWhile(this);
        }
    }

    Time by();

    interface Visitor<T> {
        T advance(Advance request);

        T advanceToPin(AdvanceToPin request);

        T advanceToEvent(AdvanceToEvent request);

        T advanceUntil(AdvanceUntil request);

        T advanceWhile(AdvanceWhile request);
    }

    <T> T accept(Visitor<T> visitor);

    @Override
    default <T> T route(Router<T> router) {
        return router.waitFor(this);
    }
}
