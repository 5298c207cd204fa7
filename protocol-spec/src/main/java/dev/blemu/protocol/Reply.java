package dev.blemu.protocol;

/** The answer to one request. */
public sealed interface Reply {
    /** The request was carried out. A transfer that fails on the bus is a result too. */
    record Result(Fields fields) implements Reply {}

    record Failure(ProtocolException cause) implements Reply {}

    /** The result, or else the error thrown. */
    default Fields orThrow() {
        if (this instanceof Failure failure) {
            throw failure.cause;
        }
        return ((Result) this).fields;
    }
}
