package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.codec.Frames;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.protocol.contract.Vectors;
import dev.blemu.server.LeakCheck;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.Limits;
import dev.blemu.server.request.Token;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntSupplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How bytes become messages, with the packets chosen by the test. */
@AddLifecycleHook(LeakCheck.class)
class FramingTest {
    private static final String NOW = "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"clock.now\"}";
    private static final String NOTIFY = "{\"jsonrpc\":\"2.0\",\"method\":\"smbus.quick\",\"params\":{\"address\":44}}";
    private static final String AT_ZERO = "{\"jsonrpc\":\"2.0\",\"id\":1,\"result\":{\"nanos\":0}}";

    @Provide
    Arbitrary<List<byte[]>> messages() throws IOException {
        List<byte[]> pool = new ArrayList<>();
        for (Fields step : Vectors.steps()) {
            if (!step.object("request").text("method").equals("clock.advance")) {
                pool.add(JsonRpc.line(step.get("request")));
                step.object("frames").optionalText("request").map(Vectors::hex).ifPresent(pool::add);
            }
        }
        Vectors.malformed()
                .forEach(bad ->
                        pool.add(bad.has("line") ? utf8(bad.text("line") + "\r\n") : Vectors.hex(bad.text("frame"))));
        pool.addAll(List.of(
                utf8(" \r\n"), utf8("[" + NOW + "," + NOTIFY + "," + NOW + "]\n"), utf8(NOW), Vectors.hex("B1 01")));
        return Arbitraries.of(pool).list().ofMinSize(1).ofMaxSize(25);
    }

    @Property(tries = 30, seed = "3")
    void anySplitOrCoalescingGivesTheSameReplies(@ForAll("messages") List<byte[]> messages, @ForAll long seed) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        all.writeBytes(utf8(NOW + "\n"));
        messages.forEach(all::writeBytes);
        byte[] stream = all.toByteArray();
        Random random = new Random(seed);

        String coalesced = replies(stream, () -> stream.length);
        assertThat(coalesced).startsWith(AT_ZERO);
        assertThat(replies(stream, () -> 1)).isEqualTo(coalesced);
        assertThat(replies(stream, () -> 1 + random.nextInt(150))).isEqualTo(coalesced);
    }

    @Property(tries = 40, seed = "4")
    void aDamagedByteIsNeverTakenForABug(@ForAll("messages") List<byte[]> messages, @ForAll long seed) {
        Random random = new Random(seed);
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (byte[] message : messages) {
            byte[] damaged = message.clone();
            damaged[random.nextInt(damaged.length)] ^= (byte) (1 << random.nextInt(8));
            all.writeBytes(damaged);
        }
        assertThat(replies(all.toByteArray(), () -> 4096)).doesNotContain("bug in blemu");
    }

    @Test
    void aByteOrderMarkCrlfBlankLinesAndNoLastLineEndAreAllFine() {
        assertThat(replies("\uFEFF" + NOW + "\r\n\r\n\t " + NOW)).containsExactly(AT_ZERO, AT_ZERO);
    }

    @Test
    void notificationsAreCarriedOutInSilence() {
        // Each quick command takes 11 bit times.
        assertThat(replies(NOTIFY + "\n[" + NOTIFY + "]\n{\"jsonrpc\":\"2.0\",\"method\":\"nothing\"}\n" + NOW))
                .containsExactly(AT_ZERO.replace(":0}", ":220000}"));
    }

    @Test
    void aBatchGoesOnAfterAnErrorAndKeepsEventsOutOfItsLine() {
        String subscribe = NOW.replace("clock.now", "events.subscribe");
        List<String> lines = replies("[" + subscribe + "," + NOTIFY + ",7," + NOW + "," + NOTIFY + "]\n");
        assertThat(lines).hasSize(3);
        assertThat(Fields.of("all", Json.parse(lines.get(0))).objects("all"))
                .map(reply -> reply.has("error"))
                .containsExactly(false, true, false);
        assertThat(lines.subList(1, 3)).allMatch(line -> line.contains("\"type\":\"transfer\""));
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, Integer.MAX_VALUE})
    void aLineMayReachTheLimitButNotPassIt(int packet) {
        String longest = NOW + " ".repeat(Protocol.MAX_MESSAGE_BYTES - NOW.length());
        List<String> lines = replies(
                        utf8(longest + "\n" + longest + " \n" + longest + longest + "\n" + NOW), () -> packet)
                .lines()
                .toList();
        assertThat(lines).hasSize(4).startsWith(AT_ZERO).endsWith(AT_ZERO);
        assertThat(lines.subList(1, 3)).allMatch(line -> line.contains("too long; the limit is 1048576 bytes"));
    }

    @Test
    void aFrameCutShortSaysSo() {
        assertThat(replies(Vectors.hex("B1 01 02 00 00 00 01 00 00 00 13 00 2C"), () -> 5))
                .contains("ended within a frame, after 13 of its bytes");
    }

    @Test
    void aRequestInTheBodyOfAnHttpPostIsNotCarriedOut() {
        assertThat(replies("POST / HTTP/1.1\r\nHost: localhost\r\n\r\n" + NOW + "\n"))
                .singleElement()
                .asString()
                .contains("not HTTP");
    }

    @Test
    void theLongestTextGetsAShortError() {
        String text = "9".repeat(0xFFFF);
        for (Request<?> request : List.of(
                Messages.request("bench.use", "bench", text),
                Messages.request("signal.get", "names", List.of(text)),
                Messages.request("signal.set", "name", "IN", "value", text))) {
            assertThat(replies(Frames.request(1, request), () -> 4096))
                    .contains("999")
                    .hasSizeLessThan(1000);
        }
    }

    private static List<String> replies(String input) {
        return replies(utf8(input), () -> Integer.MAX_VALUE).lines().toList();
    }

    /** All that a new server sends for this input and its end, a character for each byte. */
    private static String replies(byte[] input, IntSupplier packetSize) {
        EmbeddedChannel channel = new EmbeddedChannel();
        Bridge.install(
                channel.pipeline(),
                new Benches(channel.eventLoop(), SessionRequest.CreateBench.DEFAULTS, bench -> {}, Limits.DEFAULT),
                new Token(Optional.empty()));
        for (int start = 0; start < input.length && channel.isOpen(); ) {
            int length = Math.min(packetSize.getAsInt(), input.length - start);
            channel.writeInbound(Unpooled.wrappedBuffer(Arrays.copyOfRange(input, start, start + length)));
            start += length;
        }
        channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(1))
                .until(() -> {
                    channel.runPendingTasks();
                    return !channel.isOpen();
                });
        channel.checkException();
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        for (ByteBuf sent = channel.readOutbound(); sent != null; sent = channel.readOutbound()) {
            output.writeBytes(ByteBufUtil.getBytes(sent));
            sent.release();
        }
        return output.toString(StandardCharsets.ISO_8859_1);
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
