package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.Request;
import dev.blemu.protocol.codec.Frames;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.codec.Method;
import dev.blemu.protocol.contract.Fields;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The check bytes here are from the Python package crcmod, as its model crc-8. */
class PecTest extends BridgeFixture {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        smbus.writeByte      | "value":0                     | 00 A4
        smbus.writeByteData  | "register":0,"value":16       | 00 10 05
        smbus.writeWordData  | "register":0,"value":4660     | 00 34 12 9F
        smbus.writeBlockData | "register":0,"data":[1,2,3]   | 00 03 01 02 03 D5
        """)
    void aWriteEndsWithItsCheckByte(String method, String params, String wire) throws IOException {
        BridgePeer peer = connect();
        // The chip would NACK before the end; this has every byte ACKed.
        peer.call("fault.inject", "kind", "write-lost");
        peer.call("events.subscribe", "types", List.of("transfer"));
        List<Long> expected =
                Arrays.stream(wire.split(" ")).map(hex -> Long.valueOf(hex, 16)).toList();
        for (byte[] request : bothEncodings(method, params)) {
            peer.send(request);
            assertThat(peer.result().text("status")).isEqualTo("ok");
            assertThat(peer.nextEvent().objects("messages").get(0).get("write")).isEqualTo(expected);
        }
    }

    /** The chip sends 0xFF where the check byte belongs, which is right when the register holds {@code lucky}. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        smbus.readByte         | "pec":true                  | 192 | 192   | 1
        smbus.readByteData     | "register":0                | 181 | 181   | 1
        smbus.readWordData     | "register":0                | 173 | 65453 | 2
        smbus.processCall      | "register":0,"value":4660   | 12  | 65292 | 2
        smbus.readBlockData    | "register":0                | 199 |       | 199
        smbus.blockProcessCall | "register":0,"data":[1,2,3] | 155 |       | 155
        """)
    void aReadPassesOnlyWithTheRightCheckByte(String method, String params, int lucky, Long value, int failsAt)
            throws IOException {
        BridgePeer peer = connect();
        for (byte[] request : bothEncodings(method, params)) {
            Fields right = readWith(peer, lucky, request);
            assertThat(right)
                    .isEqualTo(
                            value == null
                                    ? Fields.of("status", "ok", "data", Collections.nCopies(lucky, 0xFFL))
                                    : Fields.of("status", "ok", "value", value));
            Fields wrong = readWith(peer, lucky - 1, request);
            assertThat(wrong.text("status")).isEqualTo("pec-error");
            assertThat(wrong.integer("byte")).isEqualTo(failsAt);
        }
    }

    private static Fields readWith(BridgePeer peer, int stored, byte[] request) throws IOException {
        peer.call("bench.reset");
        peer.call("smbus.writeByteData", "address", 0x2C, "register", 0, "value", stored);
        peer.call("fault.inject", "kind", "write-lost");
        peer.send(request);
        return peer.result();
    }

    private static List<byte[]> bothEncodings(String method, String params) {
        Fields fields = Fields.from(Json.parse("{\"address\":44," + params + "}"));
        fields.members().put("pec", true);
        Request<?> request = Method.named(method).request(fields.members());
        return List.of(JsonRpc.line(JsonRpc.request(1, request)), Frames.request(1, request));
    }
}
