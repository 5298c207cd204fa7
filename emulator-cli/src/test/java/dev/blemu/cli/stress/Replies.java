package dev.blemu.cli.stress;

import dev.blemu.protocol.Fields;
import dev.blemu.protocol.FrameHeader;
import dev.blemu.protocol.Frames;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.JsonRpc;
import dev.blemu.protocol.Reply;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Reads what the bridge sends, with the protocol's own codecs, which throw at anything malformed. */
final class Replies {
    /** A reply and the id that it carries. */
    record Numbered(long id, Reply reply) {}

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
        if (isFrame(message)) {
            FrameHeader header = FrameHeader.read(message);
            return new Numbered(
                    header.id(),
                    Frames.readReply(header, Arrays.copyOfRange(message, FrameHeader.SIZE, message.length)));
        }
        Fields line = Fields.from(Json.parse(message));
        return new Numbered(line.whole("id"), JsonRpc.readReply(line));
    }

    private static byte[] exactly(DataInputStream in, long length) throws IOException {
        byte[] bytes = new byte[(int) length];
        in.readFully(bytes);
        return bytes;
    }
}
