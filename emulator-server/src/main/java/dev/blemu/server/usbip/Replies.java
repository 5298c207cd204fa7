package dev.blemu.server.usbip;

import dev.blemu.server.usbip.Command.Submit;
import dev.blemu.server.usbip.Command.Unlink;
import dev.blemu.server.usbip.Exports.Export;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** What the server sends, after the kernel's Documentation/usb/usbip_protocol.rst. */
final class Replies {
    /** Statuses of an operation, which the {@code usbip} tool puts into words. */
    static final int DEVICE_BUSY = 2;

    static final int NO_DEVICE = 4;

    private static final int OK = 0;
    private static final int OP_REP_DEVLIST = 0x0005;
    private static final int OP_REP_IMPORT = 0x0003;
    private static final int RET_SUBMIT = 3;
    private static final int RET_UNLINK = 4;
    private static final int PATH_BYTES = 256;
    private static final int FULL_SPEED = 2;
    /** Linux's number for EPIPE, which is how it reports a stalled endpoint. */
    private static final int STALL = -32;

    private Replies() {}

    static ByteBuf deviceList(List<Export> exports) {
        ByteBuf out = operation(OP_REP_DEVLIST, OK).writeInt(exports.size());
        for (Export export : exports) {
            // Its one interface follows: class, subclass, protocol and a byte of padding.
            device(out, export).writeByte(Descriptors.VENDOR_CLASS).writeZero(3);
        }
        return out;
    }

    static ByteBuf imported(Export export) {
        return device(operation(OP_REP_IMPORT, OK), export);
    }

    static ByteBuf importRefused(int status) {
        return operation(OP_REP_IMPORT, status);
    }

    /** {@code data} is cut to the host's buffer, as a device stops sending when the host stops asking. */
    static ByteBuf completed(Submit submit, List<Integer> data) {
        if (!submit.in()) {
            return submitted(submit, OK, submit.length());
        }
        List<Integer> sent = data.subList(0, Math.min(data.size(), submit.length()));
        ByteBuf out = submitted(submit, OK, sent.size());
        sent.forEach(out::writeByte);
        return out;
    }

    static ByteBuf stalled(Submit submit) {
        return submitted(submit, STALL, 0);
    }

    /** Each submission is answered before the next command is read, so an unlink always comes too late: status 0. */
    static ByteBuf unlinked(Unlink unlink) {
        return header(RET_UNLINK, unlink.sequence(), OK).writeZero(24);
    }

    private static ByteBuf submitted(Submit submit, int status, int actualLength) {
        return header(RET_SUBMIT, submit.sequence(), status)
                .writeInt(actualLength)
                .writeInt(0) // start_frame
                .writeInt(submit.packets())
                .writeZero(12); // error_count and padding
    }

    /** A server leaves devid, direction and ep zero. */
    private static ByteBuf header(int command, int sequence, int status) {
        return Unpooled.buffer()
                .writeInt(command)
                .writeInt(sequence)
                .writeZero(12)
                .writeInt(status);
    }

    private static ByteBuf operation(int code, int status) {
        return Unpooled.buffer()
                .writeShort(CommandDecoder.VERSION)
                .writeShort(code)
                .writeInt(status);
    }

    private static ByteBuf device(ByteBuf out, Export export) {
        return out.writeBytes(padded("/blemu/" + export.bench().name(), PATH_BYTES))
                .writeBytes(padded(export.busId(), CommandDecoder.BUS_ID_BYTES))
                .writeInt(Exports.BUS)
                .writeInt(export.number())
                .writeInt(FULL_SPEED)
                .writeShort(Descriptors.VENDOR)
                .writeShort(Descriptors.PRODUCT)
                .writeShort(Descriptors.RELEASE)
                .writeByte(Descriptors.VENDOR_CLASS)
                .writeZero(2) // subclass and protocol
                .writeByte(Descriptors.CONFIGURATION)
                .writeByte(1) // configurations
                .writeByte(1); // interfaces
    }

    private static byte[] padded(String text, int size) {
        return Arrays.copyOf(text.getBytes(StandardCharsets.US_ASCII), size);
    }
}
