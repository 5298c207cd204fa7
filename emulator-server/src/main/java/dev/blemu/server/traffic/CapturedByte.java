package dev.blemu.server.traffic;

/** One byte on the bus. {@code nanos} is when the target took it in, or began to send it. */
public record CapturedByte(long nanos, int value, Answer answer) {
    public enum Answer {
        ACK,
        NACK,
        UNKNOWN;

        static Answer of(boolean ack) {
            return ack ? ACK : NACK;
        }
    }
}
