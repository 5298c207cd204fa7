package dev.blemu.cli.stress;

import dev.blemu.protocol.codec.FrameHeader;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.protocol.contract.Messages;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Reads what the bridge sends, with the protocol's own codecs, which throw at anything malformed. */
final class Replies {
    /** A result, and the id of its reply. */
    record Numbered(long id, Fields result) {}

    private Replies() {}

    /** The next frame, or the next line with its LF. */
    static byte[] message(InputStream in) throws IOException {
        DataInputStream data = new DataInputStream(in);
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        int next = data.readUnsignedByte();
        message.write(next);
        if (next == FrameHeader.MAGIC) {
            message.writeBytes(exactly(data, FrameHeader.SIZE - 1));
            message.writeBytes(
                    exactly(data, FrameHeader.read(message.toByteArray()).length()));
        } else {
            while (next != '\n') {
                next = data.readUnsignedByte();
                message.write(next);
            }
        }
        return message.toByteArray();
    }

    static boolean isFrame(byte[] message) {
        return (message[0] & 0xFF) == FrameHeader.MAGIC;
    }

    static Numbered decode(byte[] message) {
        long id = isFrame(message)
                ? FrameHeader.read(message).id()
                : Fields.from(Json.parse(message)).whole("id");
        return new Numbered(id, Messages.result(message));
    }

    private static byte[] exactly(DataInputStream in, long length) throws IOException {
        byte[] bytes = new byte[(int) length];
        in.readFully(bytes);
        return bytes;
    }
}
