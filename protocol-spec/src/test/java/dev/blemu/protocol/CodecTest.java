package dev.blemu.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.blemu.protocol.codec.FrameHeader;
import dev.blemu.protocol.codec.Frames;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.codec.Method;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.protocol.contract.Vectors;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CodecTest {
    @Test
    void jsonRpcReadsAndWritesTheVectors() throws IOException {
        for (Fields step : Vectors.steps()) {
            Fields request = step.object("request");
            Fields reply = step.object("reply");
            assertThat(JsonRpc.request(request.whole("id"), request(request))).isEqualTo(request.members());
            if (step.has("frames") || !isAbridged(step)) {
                Vectors.assertMatches(
                        step.text("name"),
                        "",
                        Json.parse(JsonRpc.line(JsonRpc.reply(reply.get("id"), reply(step)))),
                        reply.members(),
                        List.of());
            }
        }
    }

    @Test
    void framesReadAndWriteTheVectors() throws IOException {
        for (Fields step :
                Vectors.steps().stream().filter(each -> each.has("frames")).toList()) {
            String name = step.text("name");
            byte[] asked = Vectors.hex(step.object("frames").text("request"));
            byte[] answered = Vectors.hex(step.object("frames").text("reply"));
            Request<?> request = request(step.object("request"));
            Reply reply = reply(step);
            FrameHeader header = FrameHeader.read(asked);

            assertThat(Frames.request(step.object("request").integer("id"), request))
                    .as(name)
                    .isEqualTo(asked);
            assertThat(Frames.readRequest(header, Vectors.payload(asked)))
                    .as(name)
                    .isEqualTo(request);
            assertThat(Frames.reply(header, reply)).as(name).isEqualTo(answered);
            // A frame may carry less than the line, so what was read has to be within the line and give the frame back.
            Reply read = Messages.frameReply(answered);
            Vectors.assertMatches(
                    name, "", step.get("reply"), Json.parse(JsonRpc.line(JsonRpc.reply(header.id(), read))), List.of());
            assertThat(Frames.reply(header, read)).as(name).isEqualTo(answered);
        }
    }

    @Property(tries = 100, seed = "1")
    void anyTransferSurvivesAFrame(
            @ForAll int id, @ForAll @Size(min = 1, max = 42) List<@Size(max = 300) byte[]> buffers) {
        List<Map<String, Object>> messages = buffers.stream()
                .map(bytes -> bytes.length % 2 == 0
                        ? Json.object(
                                "address",
                                44L,
                                "write",
                                IntStream.range(0, bytes.length)
                                        .mapToObj(i -> bytes[i] & 0xFFL)
                                        .toList())
                        : Json.object("address", bytes[0] & 0x7FL, "read", (long) bytes.length))
                .toList();
        Request<?> request = Messages.request("i2c.transfer", "messages", messages);
        byte[] frame = Frames.request(id, request);
        FrameHeader header = FrameHeader.read(frame);
        assertThat(header).isEqualTo(new FrameHeader(1, frame.length - 12, id, 0x20, 0));
        assertThat(Frames.readRequest(header, Vectors.payload(frame))).isEqualTo(request);
    }

    @Property(tries = 2000, seed = "2")
    void aPayloadIsEitherRefusedOrHasOneMeaning(
            @ForAll("methods") Method method, @ForAll @Size(max = 8) List<@IntRange(max = 3) Integer> bytes) {
        byte[] payload = new byte[bytes.size()];
        IntStream.range(0, payload.length)
                .forEach(i -> payload[i] = bytes.get(i).byteValue());
        Request<?> request;
        try {
            request = Frames.readRequest(new FrameHeader(1, payload.length, 0, method.operation(), 0), payload);
        } catch (ProtocolException e) {
            assertThat(e.code()).isEqualTo(method.hasFrame() ? -32602 : -32601);
            return;
        }
        assertThat(Vectors.payload(Frames.request(0, request))).isEqualTo(payload);
    }

    @Test
    void namesIgnoreLetterCaseAndNullMeansLeftOut() {
        assertThat(request(Fields.of(
                        "jsonrpc",
                        "2.0",
                        "method",
                        "SMBUS.QUICK",
                        "params",
                        Json.object("ADDRESS", 44, "read", Json.Null.VALUE))))
                .isEqualTo(Messages.request("smbus.quick", "address", 44L));
    }

    @Test
    void aLineThatIsNotUtf8IsRefused() {
        assertThatThrownBy(() -> Json.parse(new byte[] {'"', (byte) 0xB5, '"'})).hasMessageContaining("not UTF-8");
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 256})
    void aByteIsNeverTruncatedIntoAFrame(int value) {
        assertThatThrownBy(() -> Frames.request(1, Messages.request("smbus.writeByte", "address", 44, "value", value)))
                .hasMessage("value: " + value + " is not allowed; allowed: 0 to 255");
    }

    private static Request<?> request(Fields message) {
        return JsonRpc.readLine(JsonRpc.line(message.members()))
                .calls()
                .get(0)
                .request()
                .get();
    }

    @Provide
    Arbitrary<Method> methods() {
        return Arbitraries.of(Method.all());
    }

    /** A vector may give only some members of a long document. */
    private static boolean isAbridged(Fields step) {
        return List.of("hello", "bench.describe", "bench.status", "scope.read", "scope.startUp")
                .contains(step.object("request").text("method"));
    }

    private static Reply reply(Fields step) {
        return JsonRpc.ServerLine.read(JsonRpc.line(step.get("reply")))
                .reply(Method.of(request(step.object("request"))));
    }
}
