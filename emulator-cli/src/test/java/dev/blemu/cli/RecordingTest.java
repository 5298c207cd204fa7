package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.client.Blemu;
import dev.blemu.client.BusException;
import dev.blemu.client.BusStatus;
import dev.blemu.client.SmbusDevice;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.server.Catalog;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordingTest {
    private static final Path FIXTURE = Run.ROOT.resolve("emulator-cli/src/test/resources/recordings/format-1.jsonl");

    @TempDir
    Path folder;

    private String file(String name) {
        return folder.resolve(name).toString();
    }

    private Run replayEdited(UnaryOperator<String> edit) throws IOException {
        String text = Files.readString(FIXTURE);
        assertThat(edit.apply(text)).isNotEqualTo(text);
        return Run.of(
                "replay",
                Files.writeString(folder.resolve("edited.jsonl"), edit.apply(text))
                        .toString());
    }

    private void assertScriptPasses(String recording) {
        assertThat(Run.of("replay", recording, "--to-script", file("made.blemu"))
                        .err())
                .isEmpty();
        Run test = Run.of("test", file("made.blemu"));
        assertThat(test.status()).as(test.out()).isZero();
    }

    @Test
    void aRealtimeRunOfTwoClientsUnderRandomBusFaultsReplaysIdentically() throws Exception {
        Set<BusStatus> failures = ConcurrentHashMap.newKeySet();
        try (CapturedServer server =
                        new CapturedServer("--seed", "5", "--record", file("run.jsonl"), "--vcd", file("live.vcd"));
                Blemu first = server.connect();
                Blemu second = server.connect()) {
            first.device(0x2C).writeByteData(0x01, 0x05);
            for (String kind : List.of("address-nack", "data-nack", "arbitration-lost", "sda-stuck", "write-lost")) {
                first.inject(kind, Map.of("probability", 0.08));
            }
            first.inject("read-corrupt", Map.of("mask", 0x10, "probability", 0.1));
            first.inject("clock-stretch", Map.of("by", "300us", "probability", 0.1));
            second.inject("led-open", Map.of("string", 3, "after", "20ms"));
            CompletableFuture<Void> other = CompletableFuture.runAsync(() -> drive(first, new Random(1), failures));
            drive(second, new Random(2), failures);
            other.join();
            assertThat(server.stop()).isZero();
        }
        assertThat(failures).hasSize(4);

        Run replay = Run.of("replay", file("run.jsonl"), "--vcd", file("again.vcd"));
        assertThat(replay.out()).startsWith("replayed 409 inputs");
        assertThat(replay.err()).isEmpty();
        assertThat(folder.resolve("again.vcd")).hasSameBinaryContentAs(folder.resolve("live.vcd"));
        assertScriptPasses(file("run.jsonl"));

        Path run = folder.resolve("run.jsonl");
        Files.writeString(run, Files.readString(run).replaceFirst("\"status\":\"data-nack\"", "\"status\":\"ok\""));
        assertThat(Run.of("replay", run.toString()).status()).isOne();
    }

    private static void drive(Blemu client, Random random, Set<BusStatus> failures) {
        SmbusDevice chip = client.device(0x2C);
        for (int step = 0; step < 200; step++) {
            try {
                switch (random.nextInt(6)) {
                    case 0 -> chip.writeByteData(0x00, random.nextInt(256));
                    case 1 -> client.get(random.nextBoolean() ? "vout" : "string3.current");
                    case 2 -> client.set("IN", 10 + 5 * random.nextDouble());
                    case 3 -> chip.readWordData(0x02);
                    default -> chip.readByteData(random.nextInt(4));
                }
            } catch (BusException e) {
                failures.add(e.status());
            }
        }
    }

    @Test
    void aRecordingOfFormatOneStillReplaysAndMakesAScriptThatPasses() {
        assertThat(Run.of("replay", FIXTURE.toString()).out()).contains("with no difference");
        assertScriptPasses(FIXTURE.toString());
        assertThat(Run.of("replay", "--to-script", FIXTURE.toString()).out())
                .contains(
                        "board max17061-8x10\n",
                        "reading ",
                        "expect read fault == 0x08\n",
                        "inject led-open string=3\n")
                .doesNotContain("replayed");
    }

    @Test
    void anEditedResultIsShownWithItsLine() throws IOException {
        Run run = replayEdited(text -> text.replaceFirst("\"value\":128", "\"value\":129"));
        assertThat(run.status()).isOne();
        assertThat(run.out())
                .contains(
                        "edited.jsonl:2: ",
                        "smbus.readByteData",
                        "recorded value: 129 (0x81)",
                        "replayed value: 128 (0x80)");
    }

    @ParameterizedTest
    @CsvSource({"1.00005, 0", "1.0003, 1"})
    void anAnalogResultMayDifferInItsLastDigitsOnly(double factor, int status) throws IOException {
        Run run = replayEdited(text -> Pattern.compile("(?<=\"vout\":)[\\d.]+")
                .matcher(text)
                .replaceFirst(found -> "" + Double.parseDouble(found.group()) * factor));
        assertThat(run.status()).isEqualTo(status);
    }

    @Test
    void anInputThatIsLeftOutIsCaughtByWhatFollows() throws IOException {
        assertThat(replayEdited(text -> text.replaceFirst(".*PWMI.,.value.*\n", ""))
                        .status())
                .isOne();
    }

    @Property(tries = 20, seed = "3")
    void aFileCutOffAnywhereReplaysUpToThereAndSaysSo(@ForAll @IntRange(min = 2, max = 2500) int lost)
            throws IOException {
        String text = Files.readString(FIXTURE);
        String kept = text.substring(0, text.length() - lost);
        Path cut = Files.writeString(Files.createTempFile("cut", ".jsonl"), kept);
        Run run = Run.of("replay", cut.toString());
        Files.delete(cut);
        boolean wholeLine = kept.endsWith("\n") || text.charAt(kept.length()) == '\n';
        assertThat(run.status()).isZero();
        assertThat(run.err()).contains(":" + kept.lines().count() + ": ", "cut off");
        assertThat(run.out()).startsWith("replayed " + (kept.lines().count() - (wholeLine ? 1 : 2)) + " input");
    }

    @Test
    void aFileSavedOnWindowsReplaysTheSame() throws IOException {
        Path saved = Files.writeString(
                folder.resolve("saved.jsonl"),
                "\uFEFF" + Files.readString(FIXTURE).replace("\n", "\r\n"),
                StandardCharsets.UTF_16LE);
        assertThat(Run.of("replay", saved.toString())).isEqualTo(Run.of("replay", FIXTURE.toString()));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"format\":1|\"format\":2|:1: the recording has format 2",
                "blemu-recording|other|:1: this is not a recording",
                "\"nanos\":0|\"nanos\":\"soon\"|:2: 'nanos' must be a whole number",
                "\"nanos\":0|\"nanos\"|:2: the line is not a JSON object",
                "smbus.readByteData|smbus.sing|:2: unknown method"
            })
    void aDamagedFileGetsOneLineThatNamesThePlace(String from, String to, String message) throws IOException {
        Run run = replayEdited(text -> text.replaceFirst(from, to));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message).hasLineCount(1);
    }

    @Test
    void aRecordingCarriesItsBoardFileIntoTheScript() throws IOException {
        Path board = Files.writeString(
                folder.resolve("mine.yaml"), "extends: max17061-4x10\nchips: {max17061: {revision: 3}}\n");
        Run.with(
                Map.of(),
                "repeat 5\nwait 1ms\nread id\nend\n",
                "shell",
                "--board",
                board.toString(),
                "--record",
                file("run.jsonl"));
        Files.delete(board);
        assertScriptPasses(file("run.jsonl"));
        assertThat(folder.resolve("made.blemu"))
                .content()
                .contains("board made.board.json\n", "repeat 5\n  wait 1ms\n  expect read id == 0x83\nend\n");
    }

    @Test
    void aRunOfEveryBuiltInBoardReplaysAndMakesAScriptThatPasses() {
        for (String board : Catalog.boards().keySet()) {
            Fields about = Fields.from(Json.parse(Run.with(Map.of(), "status\n", "shell", "--board", board, "--json")
                    .out()));
            Set<String> signals = about.object("signals").members().keySet();
            String commands = signals.stream()
                            .filter(name -> name.matches("(.*:)?(EN.*|CTRL.*|ON.*|PWM\\d?)"))
                            .map(pin -> "set " + pin + " high\n")
                            .collect(Collectors.joining())
                    + ("wait 7ms\nstatus\nwarnings\nget " + String.join(" ", signals) + "\n").repeat(2);
            Run.with(Map.of(), commands, "shell", "--board", board, "--record", file("run.jsonl"));
            assertScriptPasses(file("run.jsonl"));
            assertThat(folder.resolve("made.blemu")).content().contains("board " + board + "\n", "vout == ");
        }
    }

    @Test
    void aRecordingIsNeverOverwrittenByItsOwnReplay() throws IOException {
        Path copy = Files.copy(FIXTURE, folder.resolve("run.jsonl"));
        assertThat(Run.of("replay", copy.toString(), "--vcd", file("./run.jsonl"))
                        .status())
                .isEqualTo(2);
        assertThat(copy).hasSameBinaryContentAs(FIXTURE);
    }
}
