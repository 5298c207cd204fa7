package dev.blemu.server.usbip;

import static dev.blemu.server.usbip.LinuxHost.HEX;
import static dev.blemu.server.usbip.LinuxHost.STALL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.server.LeakCheck;
import dev.blemu.server.net.InputThrottle;
import dev.blemu.server.usbip.LinuxHost.Urb;
import io.netty.channel.ChannelOutboundBuffer;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Offsets and values are those of the kernel's usbip_protocol document, and of chapter 9 of USB 2.0. */
@AddLifecycleHook(LeakCheck.class)
class ProtocolTest {
    private static final byte[] LIST = HEX.parseHex("0111800500000000");

    private final Rig rig = new Rig();

    @Test
    void theDeviceListDescribesTheAdapterAndThenCloses() {
        LinuxHost host = rig.host();
        byte[] list = host.send(LIST);
        assertThat(HEX.formatHex(list, 0, 0x0C)).isEqualTo("0111" + "0005" + "00000000" + "00000001");
        assertThat(text(list, 0x0C)).isEqualTo("/blemu/default");
        assertThat(text(list, 0x10C)).isEqualTo("1-1");
        assertThat(HEX.formatHex(list, 0x12C, list.length))
                .isEqualTo("00000001 00000001 00000002 0403 c631 0100 ff0000 01 01 01 ff000000".replace(" ", ""));
        assertThat(host.channel.isOpen()).isFalse();
    }

    @Test
    void eachBenchKeepsItsBusIdWhenOthersComeAndGo() {
        rig.call("bench.create", "name", "left");
        rig.call("bench.create", "name", "right");
        assertThat(listed()).containsExactly("1-1 /blemu/default", "1-2 /blemu/left", "1-3 /blemu/right");
        rig.call("bench.delete", "bench", "left");
        rig.call("bench.create", "name", "left");
        assertThat(listed()).containsExactly("1-1 /blemu/default", "1-3 /blemu/right", "1-4 /blemu/left");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1-2", "panel", "PANEL"})
    void aBenchIsImportedByItsBusIdOrItsName(String busId) {
        rig.call("bench.create", "name", "panel");
        rig.call("smbus.writeByteData", "address", 0x2C, "register", 0, "value", 0x42);
        LinuxHost host = rig.host();
        assertThat(text(host.send(LinuxHost.importRequest(busId)), 0x108)).isEqualTo(busId);
        assertThat(host.readRegister("00")).isEqualTo("42");
        assertThat(rig.host().attach("1-1").readRegister("00")).isEqualTo("ff");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1-2", "", "0123456789abcdef0123456789abcdef"})
    void anUnknownBusIdIsRefusedAsNoDevice(String busId) {
        LinuxHost host = rig.host();
        assertThat(HEX.formatHex(host.send(LinuxHost.importRequest(busId)))).isEqualTo("0111000300000004");
        assertThat(host.channel.isOpen()).isFalse();
    }

    @Test
    void aSecondHostIsRefusedAsBusyAndTheFirstCarriesOn() {
        LinuxHost first = rig.host().attach("1-1");
        LinuxHost second = rig.host();
        second.send(LinuxHost.importRequest("1-1"));
        assertThat(HEX.formatHex(second.pass(HostConnection.SECOND_TRY_MILLIS))).isEqualTo("0111000300000002");
        assertThat(second.channel.isOpen()).isFalse();
        assertThat(first.readRegister("03")).isEqualTo("80");
    }

    @Test
    void anImportThatOvertakesTheDetachmentBeforeItSucceeds() {
        LinuxHost first = rig.host().attach("1-1");
        first.write(LinuxHost.ONLY, 0x2C, "0042");
        LinuxHost second = rig.host();
        second.send(LinuxHost.importRequest("1-1"));
        first.channel.close().syncUninterruptibly();
        assertThat(second.pass(HostConnection.SECOND_TRY_MILLIS)).hasSize(0x140);
        assertThat(second.readRegister("00")).isEqualTo("42");
    }

    @Test
    void descriptorsAreCutToTheLengthAskedFor() {
        LinuxHost host = rig.host().attach("1-1");
        assertThat(host.in(0x80, 6, 0x0100, 0, 64))
                .isEqualTo(new Urb(0, 18, "1201" + "1001" + "ff000040" + "0304" + "31c6" + "0001" + "01020301"));
        assertThat(host.in(0x80, 6, 0x0200, 0, 9).data()).isEqualTo("090212000101008005");
        assertThat(host.in(0x80, 6, 0x0200, 0, 255).data())
                .endsWith("0904000000ff000000")
                .hasSize(36);
        assertThat(host.in(0x80, 6, 0x0300, 0, 255).data()).isEqualTo("04030904");
        assertThat(host.in(0x80, 6, 0x0303, 0x0409, 255).data())
                .isEqualTo("1003" + HEX.formatHex("default".getBytes(StandardCharsets.UTF_16LE)));
    }

    @Test
    void theConfigurationReadsBackAndOnlyOneExists() {
        LinuxHost host = rig.host().attach("1-1");
        assertThat(host.out(0x00, 9, 1, 0, "")).isEqualTo(new Urb(0, 0, ""));
        assertThat(host.out(0x00, 9, 2, 0, "")).isEqualTo(STALL);
        assertThat(host.in(0x80, 8, 0, 0, 1).data()).isEqualTo("01");
    }

    @Test
    void whatTheAdapterLacksStallsAndTheConnectionGoesOn() {
        LinuxHost host = rig.host().attach("1-1");
        assertThat(host.in(0x80, 6, 0x0600, 0, 10)).as("device qualifier").isEqualTo(STALL);
        assertThat(host.in(0xA1, 1, 0, 0, 4)).as("class request").isEqualTo(STALL);
        assertThat(host.in(0xC1, 8, 0, 0, 4)).as("vendor request").isEqualTo(STALL);
        byte[] bulk = LinuxHost.submitRequest(9, 0x41, 7, 0, 0x2C, 2, new byte[2]);
        assertThat(host.submit(ByteBuffer.wrap(bulk).putInt(0x10, 1).array()))
                .as("endpoint")
                .isEqualTo(STALL);
        assertThat(host.readRegister("00")).isEqualTo("ff");
    }

    @Test
    void unlinkingWhatHasBeenAnsweredGivesStatusZero() {
        LinuxHost host = rig.host().attach("1-1");
        host.write(LinuxHost.FIRST, 0x2C, "03");
        byte[] unlink = ByteBuffer.allocate(48)
                .putInt(2)
                .putInt(77)
                .putInt(0x14, host.sequence)
                .array();
        assertThat(HEX.formatHex(host.send(unlink))).isEqualTo("00000004" + "0000004d" + "00".repeat(40));
        assertThat(rig.isBusFree()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"474554202f204854", "0106800500000000", "0111800700000000"})
    void anotherProtocolOrOperationIsHungUpOn(String hex) {
        LinuxHost host = rig.host();
        assertThat(host.send(HEX.parseHex(hex))).isEmpty();
        assertThat(host.channel.isOpen()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"command, 0, 9", "direction, 12, 2", "length, 24, 65536", "negative length, 24, -1"})
    void aMalformedHeaderEndsTheConnectionAndFreesTheBus(String field, int offset, int value) {
        LinuxHost host = rig.host().attach("1-1");
        host.write(LinuxHost.FIRST, 0x2C, "03");
        byte[] request = LinuxHost.submitRequest(2, 0x41, 6, 0, 0x2C, 0, new byte[0]);
        assertThat(host.send(ByteBuffer.wrap(request).putInt(offset, value).array()))
                .as(field)
                .isEmpty();
        assertThat(host.channel.isOpen()).isFalse();
        assertThat(rig.isBusFree()).isTrue();
    }

    @Test
    void aHostThatTakesNoRepliesIsNotReadFrom() {
        LinuxHost host = rig.host().attach("1-1");
        ChannelOutboundBuffer output = host.channel.unsafe().outboundBuffer();
        output.setUserDefinedWritability(1, false);
        byte[] status = LinuxHost.submitRequest(1, 0xC1, 3, 0, 0, 1, new byte[0]);
        int sent = 0;
        for (; host.channel.config().isAutoRead() && sent < 10_000; sent++) {
            assertThat(host.send(status.clone())).isEmpty();
        }
        assertThat(sent).isEqualTo(InputThrottle.READ_AHEAD_BYTES / status.length + 1);
        output.setUserDefinedWritability(1, true);
        assertThat(host.pass(0)).hasSize(sent * 49);
        assertThat(host.channel.config().isAutoRead()).isTrue();
    }

    @Property(tries = 30, seed = "1")
    void howTheStreamIsCutMakesNoDifference(@ForAll @IntRange(min = 1, max = 140) int size) {
        byte[] stream = ByteBuffer.allocate(40 + 49 + 48)
                .put(LinuxHost.importRequest("1-1"))
                .put(LinuxHost.submitRequest(1, 0x41, LinuxHost.FIRST, 0, 0x2C, 1, new byte[] {3}))
                .put(LinuxHost.submitRequest(2, 0xC1, LinuxHost.LAST, 1, 0x2C, 1, new byte[0]))
                .array();
        LinuxHost host = new Rig().host();
        ByteArrayOutputStream replies = new ByteArrayOutputStream();
        for (int from = 0; from < stream.length; from += size) {
            replies.writeBytes(host.send(Arrays.copyOfRange(stream, from, Math.min(from + size, stream.length))));
        }
        assertThat(replies.toByteArray())
                .isEqualTo(new Rig().host().send(stream))
                .endsWith((byte) 0x80);
    }

    @Property(tries = 50, seed = "1")
    void anyRunOfRequestsIsAnsweredAndLeavesTheBenchUsable(
            @ForAll @Size(max = 30) List<@IntRange(max = 0x3FF) Integer> choices) {
        Rig fresh = new Rig();
        LinuxHost host = fresh.host().attach("1-1");
        for (int bits : choices) {
            int type = (bits & 1) << 7 | ((bits & 2) == 0 ? 0x41 : 0);
            int length = bits >> 2 & 3;
            int address = 0x2C + (bits >> 4 & 1);
            int request = bits >> 5 & 0xF;
            Urb urb = type >= 0x80
                    ? host.in(type, request, bits >> 9, address, length)
                    : host.out(type, request, bits >> 9, address, "00".repeat(length));
            assertThat(urb.length()).isBetween(0, length);
        }
        assertThat(host.readRegister("03")).isEqualTo("80");
        assertThat(fresh.isBusFree()).isTrue();
    }

    private List<String> listed() {
        byte[] list = rig.host().send(LIST);
        return IntStream.range(0, ByteBuffer.wrap(list).getInt(8))
                .mapToObj(index -> text(list, 0x10C + index * 0x13C) + " " + text(list, 0x0C + index * 0x13C))
                .toList();
    }

    private static String text(byte[] bytes, int offset) {
        return new String(bytes, offset, 32, StandardCharsets.US_ASCII).split("\0", 2)[0];
    }
}
