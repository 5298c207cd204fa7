package dev.blemu.protocol;

/** What a request gives. A result that only one request has is declared beside that request. */
public non-sealed interface Result extends Reply {
    record Empty() implements Result {}

    /** The bench time after the request. */
    record BenchTime(@As(Shape.NANOS) long nanos) implements Result {}
}
