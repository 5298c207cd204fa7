package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.codec.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckCommandTest {
    private static final Path DOCS = Run.ROOT.resolve("docs");

    @Test
    void aPrintedBoardWithALowerSupplyFailsAndFaultsWhenRun(@TempDir Path folder) throws IOException {
        Path board = Files.writeString(
                folder.resolve("low.yaml"),
                Run.of("boards", "max17061-8x10").out().replace("supply: 12V", "supply: 4.5V"));
        Path script = Files.writeString(
                folder.resolve("low.blemu"),
                "board low.yaml\nwrite control 0x05\nexpect read fault == 0x05 within 10ms\n");

        Run check = Run.of("check", board.toString());

        assertThat(check.status()).isEqualTo(1);
        assertThat(check.out()).containsPattern("peak-current +[\\d.]+ A +<= [\\d.]+ A +fail");
        assertThat(Run.of("test", script.toString()).status()).isZero();
    }

    @Test
    void aWarningFailsOnlyAStrictCheck() {
        assertThat(Run.of("check", "max17061-8x10").status()).isZero();
        assertThat(Run.of("check", "max17061-8x10", "--strict").status()).isEqualTo(1);
        assertThat(Run.of("check", "lt3596", "--strict").status()).isZero();
    }

    @Test
    void jsonHasEachChipsRulesWithTheirFigures() {
        Run run = Run.of(
                "check",
                "--json",
                Run.ROOT.resolve("examples/boards/three-chips.yaml").toString());

        assertThat(run.status()).as(run.out()).isZero();
        assertThat(run.out())
                .startsWith("{\"format\":1,\"board\":\"three-chips\",\"verdict\":")
                .contains(
                        "{\"chip\":\"panel\",\"rule\":\"supply\",\"verdict\":\"pass\",\"value\":24.0,\"limit\":26.0,\"unit\":\"V\",\"min\":4.5,\"max\":26.0,"
                                + "\"corner\":\"typ\",\"supply\":24.0,\"ambient\":25.0,\"leds\":\"nominal\",")
                .contains("\"chip\":\"sign\",\"rule\":\"on-time\"", "\"chip\":\"keys\",\"rule\":\"comp-capacitor\"");
    }

    @ParameterizedTest
    @CsvSource({"max1706, unknown board", "nowhere.yaml, nowhere.yaml"})
    void aBoardThatIsNotThereIsBadInput(String board, String message) {
        Run run = Run.of("check", board);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message).hasLineCount(1);
    }

    @Test
    void theManualsExampleIsWhatTheCommandPrints(@TempDir Path folder) throws IOException {
        String[] blocks = Files.readString(DOCS.resolve("check.md")).split("```\\w*\n", -1);
        Path board = Files.writeString(folder.resolve("mine.yaml"), blocks[1]);
        // The last digits are the physics' business.
        UnaryOperator<String> shape =
                line -> line.replaceAll("\\.\\d+", "").replaceAll("\\d", "0").replaceAll(" +", " ");

        assertThat(Run.of("check", board.toString()).out().lines().map(shape))
                .containsAll(blocks[3]
                        .lines()
                        .skip(1)
                        .filter(line -> !line.equals("  ..."))
                        .map(shape)
                        .toList());
    }

    @Test
    void theManualsSchemaIsTheOneThatTheCommandPrints() throws IOException {
        assertThat(Json.parse(Files.readString(DOCS.resolve("board.schema.json"))))
                .as(
                        "blemu boards --schema | python3 -m json.tool --indent 2 --no-ensure-ascii > docs/board.schema.json")
                .isEqualTo(Json.parse(Run.of("boards", "--schema").out()));
    }
}
