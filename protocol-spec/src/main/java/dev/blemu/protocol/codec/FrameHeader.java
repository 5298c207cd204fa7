package dev.blemu.protocol.codec;

import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/** The twelve bytes that start a binary frame. {@code length} counts the payload that follows. */
public record FrameHeader(int version, long length, int id, int operation, int flags) {
    public static final int SIZE = 12;
    /** A UTF-8 continuation byte, so no text can start with it. */
    public static final int MAGIC = 0xB1;

    public static final int PEC = 0x01;
    public static final int ERROR = 0x40;
    public static final int REPLY = 0x80;

    /** Reads a header whose first byte is known to be {@link #MAGIC}. */
    public static FrameHeader read(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        return new FrameHeader(
                in.get(1) & 0xFF,
                Integer.toUnsignedLong(in.getInt(2)),
                in.getInt(6),
                in.get(10) & 0xFF,
                in.get(11) & 0xFF);
    }

    /** What makes it impossible to read on after this request header. */
    public Optional<ProtocolException> fatalError() {
        if (version != Protocol.VERSION) {
            return refuse("frame version " + version + " is not known; allowed: " + Protocol.VERSION);
        }
        return length > Protocol.MAX_MESSAGE_BYTES
                ? refuse("the frame is too long: a payload of " + length + " bytes; the limit is "
                        + Protocol.MAX_MESSAGE_BYTES)
                : Optional.empty();
    }

    private static Optional<ProtocolException> refuse(String message) {
        return Optional.of(new ProtocolException(ProtocolException.INVALID_REQUEST, message));
    }
}
