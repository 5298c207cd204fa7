package dev.blemu.server.usbip;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;

/** The host's end of a connection, with the bytes that vhci-hcd and i2c-tiny-usb send. Its time moves only by {@link #pass}. */
final class LinuxHost {
    static final HexFormat HEX = HexFormat.of();
    static final int FIRST = 5;
    static final int MIDDLE = 4;
    static final int LAST = 6;
    static final int ONLY = 7;
    static final Urb STALL = new Urb(-32, 0, "");

    /** A completed URB; its data is in hex. */
    record Urb(int status, int length, String data) {}

    final EmbeddedChannel channel = new EmbeddedChannel();
    int sequence;

    LinuxHost(Usbip usbip) {
        channel.freezeTime();
        usbip.install(channel.pipeline());
    }

    static byte[] importRequest(String busId) {
        return ByteBuffer.allocate(40)
                .putInt(0x01118003)
                .putInt(0)
                .put(busId.getBytes(StandardCharsets.US_ASCII))
                .array();
    }

    static byte[] submitRequest(int sequence, int type, int request, int value, int index, int length, byte[] data) {
        return ByteBuffer.allocate(48 + data.length)
                .putInt(0x00, 1)
                .putInt(0x04, sequence)
                .putInt(0x08, 0x00010001)
                .putInt(0x0C, type >> 7)
                .putInt(0x18, length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(0x28)
                .put((byte) type)
                .put((byte) request)
                .putShort((short) value)
                .putShort((short) index)
                .putShort((short) length)
                .put(data)
                .array();
    }

    LinuxHost attach(String busId) {
        assertThat(send(importRequest(busId))).hasSize(0x140).startsWith(HEX.parseHex("0111000300000000"));
        return this;
    }

    byte[] send(byte[] bytes) {
        channel.writeInbound(Unpooled.wrappedBuffer(bytes));
        return received();
    }

    byte[] pass(long millis) {
        channel.advanceTimeBy(millis, TimeUnit.MILLISECONDS);
        channel.runPendingTasks();
        return received();
    }

    Urb in(int type, int request, int value, int index, int length) {
        return submit(submitRequest(++sequence, type, request, value, index, length, new byte[0]));
    }

    Urb out(int type, int request, int value, int index, String hex) {
        byte[] data = HEX.parseHex(hex);
        return submit(submitRequest(++sequence, type, request, value, index, data.length, data));
    }

    Urb write(int request, int address, String hex) {
        return out(0x41, request, 0, address, hex);
    }

    Urb read(int request, int address, int length) {
        return in(0xC1, request, 1, address, length);
    }

    String status() {
        return in(0xC1, 3, 0, 0, 1).data();
    }

    String readRegister(String register) {
        write(FIRST, 0x2C, register);
        return read(LAST, 0x2C, 1).data();
    }

    Urb submit(byte[] request) {
        byte[] bytes = send(request);
        ByteBuffer reply = ByteBuffer.wrap(bytes);
        assertThat(reply.getInt(0)).as("command").isEqualTo(3);
        assertThat(reply.getInt(4))
                .as("seqnum")
                .isEqualTo(ByteBuffer.wrap(request).getInt(4));
        return new Urb(
                reply.getInt(0x14), reply.getInt(0x18), HEX.formatHex(Arrays.copyOfRange(bytes, 48, bytes.length)));
    }

    private byte[] received() {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (ByteBuf part = channel.readOutbound(); part != null; part = channel.readOutbound()) {
            all.writeBytes(ByteBufUtil.getBytes(part));
            part.release();
        }
        return all.toByteArray();
    }
}
