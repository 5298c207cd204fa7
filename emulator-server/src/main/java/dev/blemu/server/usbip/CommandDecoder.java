package dev.blemu.server.usbip;

import dev.blemu.server.usbip.Command.Attach;
import dev.blemu.server.usbip.Command.ListDevices;
import dev.blemu.server.usbip.Command.Malformed;
import dev.blemu.server.usbip.Command.Submit;
import dev.blemu.server.usbip.Command.Unlink;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Cuts a host's stream into commands: one operation, and after an import any number of URBs of bounded size. */
final class CommandDecoder extends ByteToMessageDecoder {
    static final int VERSION = 0x0111;
    static final int BUS_ID_BYTES = 32;

    private static final int OPERATION_BYTES = 8;
    private static final int OP_REQ_DEVLIST = 0x8005;
    private static final int OP_REQ_IMPORT = 0x8003;
    private static final int HEADER_BYTES = 48;
    private static final int CMD_SUBMIT = 1;
    private static final int CMD_UNLINK = 2;
    /** The most that a setup packet can ask for. */
    private static final int MAX_BUFFER_BYTES = 0xFFFF;

    private enum Phase {
        OPERATION,
        URBS,
        OVER
    }

    private Phase phase = Phase.OPERATION;

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (phase != Phase.OVER) {
            (phase == Phase.OPERATION ? operation(in) : urb(in)).ifPresent(command -> {
                phase = command instanceof Malformed || command instanceof ListDevices ? Phase.OVER : Phase.URBS;
                out.add(command);
            });
        }
        if (phase == Phase.OVER) {
            in.skipBytes(in.readableBytes());
        }
    }

    private static Optional<Command> operation(ByteBuf in) {
        if (in.readableBytes() < OPERATION_BYTES) {
            return Optional.empty();
        }
        int version = in.getUnsignedShort(in.readerIndex());
        int code = in.getUnsignedShort(in.readerIndex() + 2);
        if (version != VERSION) {
            return malformed("it is not USB/IP: the version is 0x%04X, and 0x%04X was expected", version, VERSION);
        }
        if (code == OP_REQ_DEVLIST) {
            return Optional.of(new ListDevices());
        }
        if (code != OP_REQ_IMPORT) {
            return malformed("the operation is 0x%04X, and 0x8005 (list) or 0x8003 (import) was expected", code);
        }
        if (in.readableBytes() < OPERATION_BYTES + BUS_ID_BYTES) {
            return Optional.empty();
        }
        String padded = in.skipBytes(OPERATION_BYTES).readString(BUS_ID_BYTES, StandardCharsets.US_ASCII);
        return Optional.of(new Attach(padded.split("\0", 2)[0]));
    }

    private static Optional<Command> urb(ByteBuf in) {
        if (in.readableBytes() < HEADER_BYTES) {
            return Optional.empty();
        }
        ByteBuf header = in.slice(in.readerIndex(), HEADER_BYTES);
        int command = header.getInt(0);
        if (command == CMD_UNLINK) {
            in.skipBytes(HEADER_BYTES);
            return Optional.of(new Unlink(header.getInt(0x04), header.getInt(0x14)));
        }
        return command == CMD_SUBMIT
                ? submit(header, in)
                : malformed("the command is 0x%X, and 1 (submit) or 2 (unlink) was expected", command);
    }

    private static Optional<Command> submit(ByteBuf header, ByteBuf in) {
        long direction = header.getUnsignedInt(0x0C);
        int endpoint = header.getInt(0x10);
        long length = header.getUnsignedInt(0x18);
        int packets = header.getInt(0x20);
        if (direction > 1) {
            return malformed("the direction is %d, and 0 (out) or 1 (in) was expected", direction);
        }
        if (length > MAX_BUFFER_BYTES) {
            return malformed("a transfer has %d bytes, and the limit is %d", length, MAX_BUFFER_BYTES);
        }
        if (endpoint != 0 && packets > 0) {
            return malformed("endpoint %d got an isochronous transfer, and the adapter takes none", endpoint);
        }
        int sent = direction == 0 ? (int) length : 0;
        if (in.readableBytes() < HEADER_BYTES + sent) {
            return Optional.empty();
        }
        // The header is big-endian, and the setup packet within it is as on the USB wire.
        Setup setup = new Setup(
                header.getUnsignedByte(0x28),
                header.getUnsignedByte(0x29),
                header.getUnsignedShortLE(0x2A),
                header.getUnsignedShortLE(0x2C),
                header.getUnsignedShortLE(0x2E));
        ByteBuf payload = in.skipBytes(HEADER_BYTES).readSlice(sent);
        List<Integer> data =
                IntStream.range(0, sent).map(payload::getUnsignedByte).boxed().toList();
        return Optional.of(
                new Submit(header.getInt(0x04), endpoint, direction == 1, (int) length, packets, setup, data));
    }

    @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not on the class path.
    private static Optional<Command> malformed(String format, Object... values) {
        return Optional.of(new Malformed(String.format(Locale.ROOT, format, values)));
    }
}
