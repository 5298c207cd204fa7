package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.Catalog;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class BoardFileTest {
    private static final String CLEAN = """
            format: 1
            extends: max17061-8x10
            ambient: 30°C
            chips:
              max17061:
                output-capacitor: 4.7µF
                strings:
                  count: 6
                  differences:
                    2: {leds: 9}
                pins:
                  FSET: 464k
            """;

    @TempDir
    Path folder;

    private Run status(byte[] content) throws IOException {
        Path file = Files.write(folder.resolve("mine.yaml"), content);
        return Run.with(Map.of(), "write control 5\nwait 1s\nstatus\n", "shell", "--board", file.toString());
    }

    private Run status(String content) throws IOException {
        return status(content.getBytes(StandardCharsets.UTF_8));
    }

    static Stream<byte[]> savedDifferently() {
        Stream<byte[]> encoded = Stream.of("UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252")
                .map(name -> CLEAN.getBytes(Charset.forName(name)));
        Stream<String> typed = Stream.of(
                "\uFEFF" + CLEAN,
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("  ", "\t"),
                CLEAN.strip(),
                CLEAN.toUpperCase(Locale.ROOT),
                CLEAN.replace("464k", "464K"),
                CLEAN.replace("464k", "464 kΩ"),
                CLEAN.replace("464k", "0M464"),
                CLEAN.replace("4.7µF", "4u7"),
                "---\n" + CLEAN + "...\n",
                """
                {"format": 1, "extends": "max17061-8x10", "ambient": 30, "chips": {"max17061":
                \t{"output-capacitor": 4.7e-6, "strings": {"count": 6, "differences": {"2": {"leds": 9}}}}}}
                """);
        return Stream.concat(encoded, typed.map(text -> text.getBytes(StandardCharsets.UTF_8)));
    }

    @ParameterizedTest
    @MethodSource("savedDifferently")
    void aFileReadsTheSameHoweverItWasSaved(byte[] content) throws IOException {
        Run clean = status(CLEAN);
        assertThat(clean.out()).contains("30 °C", "3.885 V", "unused");
        assertThat(status(content)).isEqualTo(clean);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "output-capacitor: 4.7µF | output-capacitr: 4.7uF | 6:5 | did you mean 'output-capacitor'?",
                "4.7µF | 4.7uH | 6:5 | is an inductance, not a capacitance; write it like 4.7uF",
                "4.7µF | 4.7 | 6:5 | out of range; allowed: 1 nF to 1 mF",
                "4.7µF | 4,7uF | 6:5 | decimal comma",
                "{leds: 9} | {forward-voltage: 3,2V} | 10:32 | decimal comma",
                "count: 6 | count: 9 | 8:7 | allowed: 1 to 8",
                "2: {leds: 9} | 7: {leds: 9} | 10:9 | allowed: 1 to 6",
                "ambient: 30°C | Chips: {} | 4:1 | duplicate key 'chips', first given at",
                "FSET: 464k | FEST: 464k | 12:7 | did you mean 'FSET'?",
                "FSET: 464k | FSET: 464kHz | 12:7 | FSET",
                "8x10 | 8x1 | 2:1 | did you mean 'max17061-8x10'?",
                "format: 1 | format: 2 | 1:1 | upgrade blemu",
                "max17061: | backlight: | 5:3 | 'part' is missing",
                "count: 6 | count: *six | 8:7 | aliases",
                "count: 6 | count:6 | 9:18 | a space follows each colon",
                "extends: max17061-8x10 | extends: mine.yaml | 2:1 | in a circle",
                "ambient: 30°C | wires: [[PWMI, VCC, PWMO]] | 3:9 | joins two outputs",
                "ambient: 30°C | host: {pwm: [ISET]} | 3:14 | not an input that takes PWM"
            })
    void aMistakeIsOneLineWithItsPlaceAndASuggestion(String right, String wrong, String place, String advice)
            throws IOException {
        Run run = status(CLEAN.replace(right, wrong));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("mine.yaml:" + place + ": ", advice).hasLineCount(1);
        assertThat(run.out()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"4.7µF, 100nF, 6:5", "464k, 1M, 12:7"})
    void anUnwiseValueLoadsWithAWarning(String usual, String unwise, String place) throws IOException {
        Run run = status(CLEAN.replace(usual, unwise));
        assertThat(run.status()).isZero();
        assertThat(run.err())
                .contains("warning: ", "mine.yaml:" + place, "outside")
                .hasLineCount(1);
    }

    @Test
    void aFileCanExtendAnotherBesideIt() throws IOException {
        Files.writeString(folder.resolve("base.yaml"), CLEAN);
        assertThat(status("extends: base.yaml\nambient: 50C\n").out()).contains("50 °C", "3.885 V");
    }

    static Stream<String> builtIn() {
        return Catalog.boards().keySet().stream();
    }

    @ParameterizedTest
    @MethodSource("builtIn")
    void aPrintedBoardIsAStartingPointThatLoadsAsTheBuiltInOne(String name) throws IOException {
        Path copy = Files.writeString(
                folder.resolve("copy.yaml"), Run.of("boards", name).out());
        Run original = Run.with(Map.of(), "status\n", "shell", "--board", name);
        assertThat(original.err()).isEmpty();
        assertThat(Run.with(Map.of(), "status\n", "shell", "--board", copy.toString()))
                .isEqualTo(original);
    }

    @Test
    void thePublishedSchemaIsCurrentAndAgreesWithTheReader() throws IOException {
        String published = Files.readString(Run.ROOT.resolve("docs/board.schema.json"));
        assertThat(Json.parse(published))
                .as("regenerate it with 'blemu boards --schema'")
                .isEqualTo(Json.parse(Run.of("boards", "--schema").out()));
        Schema schema =
                SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(published);
        Stream.concat(
                        builtIn().map(Catalog::source),
                        Stream.of(CLEAN, Files.readString(Run.ROOT.resolve("examples/boards/three-chips.yaml"))))
                .forEach(board ->
                        assertThat(schema.validate(board, InputFormat.YAML)).isEmpty());
        assertThat(schema.validate(CLEAN.replace("count", "cuont"), InputFormat.YAML))
                .isNotEmpty();
        assertThat(schema.validate(Catalog.source("lt3596").replace("fb-top", "ov-top"), InputFormat.YAML))
                .isNotEmpty();
    }

    @Test
    void aBoardOfFormat1StillOpensWhole() {
        Run run = Run.of(
                "test",
                Run.ROOT
                        .resolve("emulator-cli/src/test/resources/formats/board-1.blemu")
                        .toString());
        assertThat(run.out()).endsWith("1 passed, 0 failed\n");
    }
}
