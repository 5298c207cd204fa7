package dev.blemu.protocol;

/** A length of bench time in a request. */
public sealed interface Time {
    /** Whole nanoseconds, as programs and binary frames give them. The number is unsigned. */
    record Exact(long nanos) implements Time {
        /** JSON has no other way to say exact nanoseconds than this text. */
        public String text() {
            return Long.toUnsignedString(nanos) + "ns";
        }
    }

    /** A number of seconds, or a text such as {@code "10ms"}, which the server has yet to read. */
    record Typed(Scalar value) implements Time {}
}
