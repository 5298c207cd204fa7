package dev.blemu.protocol;

/** A request to let bench time pass. */
public sealed interface WaitRequest extends Request<Result.BenchTime> {
    @Wire(value = "clock.advance", operation = 0x40)
    record Advance(Time by) implements WaitRequest {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.advance(this);
        }
    }

    /** It ends early at the first change of a pin. */
    @Wire(value = "clock.advanceToPin", operation = 0x42)
    record AdvanceToPin(Time by) implements WaitRequest {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.advanceToPin(this);
        }
    }

    Time by();

    interface Visitor<T> {
        T advance(Advance request);

        T advanceToPin(AdvanceToPin request);
    }

    <T> T accept(Visitor<T> visitor);

    @Override
    default <T> T route(Router<T> router) {
        return router.waitFor(this);
    }
}
