package dev.blemu.protocol;

import java.util.Optional;

/**
 * One step of a transfer, for a master that needs each acknowledgement before it knows the next byte. A step begins {@code at}
 * that bench time, or else now. Each result has the transfer's first failure since its last start, and the time at which the step ended.
 */
public sealed interface StepRequest<R extends Result> extends Request<R> {
    /** A start, or a repeated start. */
    @Wire(value = "bus.start", operation = 0x21)
    record Start(Optional<Time> at) implements StepRequest<Stepped> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.start(this);
        }
    }

    /** The first byte after a start is the address. */
    @Wire(value = "bus.write", operation = 0x22)
    record Write(@As(Shape.BYTE) Scalar value, Optional<Time> at) implements StepRequest<Written> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.write(this);
        }
    }

    @Wire(value = "bus.read", operation = 0x23)
    record Read(@As(Shape.FLAG) boolean ack, Optional<Time> at) implements StepRequest<Received> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.read(this);
        }
    }

    @Wire(value = "bus.stop", operation = 0x24)
    record Stop(Optional<Time> at) implements StepRequest<Stepped> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.stop(this);
        }
    }

    record Stepped(
            @As(Shape.STATUS) TransferStatus status,
            @As(Shape.NANOS) long nanos) implements Result {}

    record Written(
            @As(Shape.STATUS) TransferStatus status,
            @As(Shape.BOOLEAN) boolean ack,
            @As(Shape.NANOS) long nanos) implements Result {}

    record Received(
            @As(Shape.STATUS) TransferStatus status,
            @As(Shape.BYTE) int value,
            @As(Shape.NANOS) long nanos) implements Result {}

    Optional<Time> at();

    interface Visitor<T> {
        T start(Start request);

        T write(Write request);

        T read(Read request);

        T stop(Stop request);
    }

    <T> T accept(Visitor<T> visitor);

    @Override
    default <T> T route(Router<T> router) {
        return router.step(this);
    }
}
