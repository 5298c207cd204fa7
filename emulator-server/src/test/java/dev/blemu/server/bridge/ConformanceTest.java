package dev.blemu.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.codec.FrameHeader;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.protocol.contract.Schemas;
import dev.blemu.protocol.contract.SpecText;
import dev.blemu.protocol.contract.Vectors;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The real server against the vectors, the schemas and SPEC.md. */
class ConformanceTest extends BridgeFixture {
    private static final String VECTORS = "dev.blemu.protocol.contract.Vectors#";

    @ParameterizedTest
    @MethodSource(VECTORS + "conversations")
    void linesGetTheGoldenReplies(Vectors.Conversation conversation) throws IOException {
        BridgePeer peer = onNewBench();
        for (Fields step : conversation.steps()) {
            playLine(peer, step);
        }
    }

    @ParameterizedTest
    @MethodSource(VECTORS + "conversations")
    void framesMixedWithLinesGetTheGoldenReplies(Vectors.Conversation conversation) throws IOException {
        BridgePeer peer = onNewBench();
        for (Fields step : conversation.steps()) {
            if (step.has("frames")) {
                playFrame(peer, step);
            } else {
                playLine(peer, step);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("dev.blemu.protocol.contract.SpecText#examples")
    void theSpecsExamplesAreWhatHappens(List<SpecText.Shown> example) throws IOException {
        BridgePeer peer = onNewBench();
        for (SpecText.Shown message : example) {
            if (message.isSent()) {
                peer.send(message.bytes());
            } else if (message.isFrame()) {
                assertThat(peer.next()).inHexadecimal().isEqualTo(message.bytes());
            } else {
                assertThat(Json.parse(peer.next())).isEqualTo(Json.parse(message.text()));
            }
        }
    }

    @Test
    void theSpecsLimitsAreTheServers() throws IOException {
        Map<String, Object> listed = new HashMap<>();
        SpecText.rows("Limit")
                .forEach(row -> listed.put(SpecText.code(row.get(0)).get(0), Long.valueOf(row.get(1))));
        assertThat(connect().call("hello").get("limits")).isEqualTo(listed);
    }

    @Test
    void everyBuiltInBoardsDocumentsFitTheSchemas() throws IOException {
        BridgePeer peer = connect();
        List<String> boards = peer.call("hello").texts("boards");
        assertThat(boards).isNotEmpty();
        for (String board : boards) {
            peer.call("bench.create", "board", board);
            for (String method : List.of("bench.describe", "bench.status")) {
                peer.send(BridgePeer.line(1, method));
                Schemas.assertReply(method, Fields.from(Json.parse(peer.next())));
            }
        }
    }

    @Test
    void anInputTakesBackItsOwnDrive() throws IOException {
        BridgePeer peer = onNewBench();
        peer.call("signal.set", "name", "PWMI", "value", "pwm 10kHz 25%");
        Fields drives = peer.call("bench.status").object("drives");
        peer.call("bench.reset");
        for (String name : drives.members().keySet()) {
            peer.call("signal.set", "name", name, "value", drives.get(name));
        }
        assertThat(peer.call("bench.status").object("drives")).isEqualTo(drives);
    }

    @ParameterizedTest
    @MethodSource(VECTORS + "malformed")
    void malformedInputGetsItsErrorAndDisturbsNobody(Fields bad) throws IOException {
        BridgePeer other = connect();
        BridgePeer peer = connect();
        peer.send(
                bad.has("line")
                        ? (bad.text("line") + "\n").getBytes(StandardCharsets.UTF_8)
                        : Vectors.hex(bad.text("frame")));
        assertRefused(peer::result, bad.integer("code"), bad.text("says"));
        if (bad.flag("closes")) {
            assertThat(peer.isAtEnd()).isTrue();
        } else {
            assertThat(peer.call("clock.now").whole("nanos")).isZero();
        }
        assertServed(other);
    }

    private static void playLine(BridgePeer peer, Fields step) throws IOException {
        peer.send(JsonRpc.line(step.get("request")));
        Fields reply = Fields.from(Json.parse(peer.nextReply()));
        Schemas.assertReply(step.object("request").text("method"), reply);
        Vectors.assertMatches(step.text("name"), "/reply", reply.members(), step.get("reply"), step.texts("varies"));
        assertEvents(peer, step);
    }

    private static void playFrame(BridgePeer peer, Fields step) throws IOException {
        peer.send(Vectors.hex(step.object("frames").text("request")));
        byte[] reply = peer.nextReply();
        byte[] golden = Vectors.hex(step.object("frames").text("reply"));
        if (step.has("varies")) {
            Vectors.assertMatches(step.text("name"), "/reply", asJson(reply), asJson(golden), step.texts("varies"));
        } else {
            assertThat(reply).as(step.text("name")).inHexadecimal().isEqualTo(golden);
        }
        assertEvents(peer, step);
    }

    private static Object asJson(byte[] frame) {
        return JsonRpc.reply(FrameHeader.read(frame).id(), Messages.frameReply(frame));
    }

    private static void assertEvents(BridgePeer peer, Fields step) {
        List<Fields> events = peer.takeEvents();
        events.forEach(Schemas::assertEvent);
        Vectors.assertMatches(
                step.text("name"),
                "/events",
                events.stream().map(Fields::members).toList(),
                step.list("events"),
                step.texts("varies"));
    }
}
