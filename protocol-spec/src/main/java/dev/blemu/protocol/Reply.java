package dev.blemu.protocol;

/** The answer to one request: its result, or why it was refused. */
public sealed interface Reply permits Result, ProtocolException {
    /** The result, or else the error thrown. */
    default Result orThrow() {
        if (this instanceof ProtocolException error) {
            throw error;
        }
        return (Result) this;
    }
}
