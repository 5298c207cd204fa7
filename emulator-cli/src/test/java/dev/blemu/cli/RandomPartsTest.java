package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.contract.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --corner random} and {@code test --parts}. */
class RandomPartsTest {
    private static final String PASSES = "expect read id == 0x80";
    private static final String ON = "write control 5;wait 20ms;";
    /** The table's columns are 24.5, 25 and 25.5 mA, so only a part between two of them fails. */
    private static final String FAILS_BETWEEN_COLUMNS = ON + "expect get string1.current != 24.75mA +- 0.15mA";
    /** It always fails, and its recording holds values that tell one part from another. */
    private static final String SHOWS_THE_PART = ON + "get vout dpwm-frequency;expect get string1.current < 0";

    private Scripts scripts;
    private Path folder;

    @BeforeEach
    void folder(@TempDir Path folder) {
        this.folder = folder;
        scripts = new Scripts(folder);
    }

    @Test
    void aPartFindsWhatTheMatrixCannotAndEveryReportSaysHowToRepeatIt() throws IOException {
        assertThat(scripts.play(FAILS_BETWEEN_COLUMNS, "--matrix").out()).endsWith("11 passed, 0 failed\n");

        Fields failed = results("--parts", "30").stream()
                .filter(result -> result.text("verdict").equals("fail"))
                .findFirst()
                .orElseThrow();
        String options = "--corner random --seed " + failed.whole("seed");
        String advice = "repeat on this part with " + options;
        assertThat(failed.text("variant")).isEqualTo(options);
        assertThat(failed.text("details")).endsWith(advice);

        Run run = scripts.test("--parts", "30", "--junit", file("out.xml"));
        assertThat(run.status()).isOne();
        assertThat(run.out()).contains("FAIL  a.blemu [" + options + "]", advice);
        assertThat(folder.resolve("out.xml")).content().contains("[" + options + "]\"", advice + "</failure>");
        assertThat(scripts.test(options.split(" ", -1)).status()).isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "seed 7;", "corner random;"})
    void partsDifferAndTheOptionsInEachNameGiveThatPartAgain(String settings) throws IOException {
        scripts.write("a", settings + SHOWS_THE_PART);
        List<String> measured = new ArrayList<>();
        for (long seed : seeds("--parts", "3", "--record", file("run.jsonl"))) {
            scripts.test("--corner", "random", "--seed", String.valueOf(seed), "--record", file("again.jsonl"));
            Path first = folder.resolve("run-corner-random-seed-" + seed + ".jsonl");
            assertThat(folder.resolve("again.jsonl")).hasSameTextualContentAs(first);
            // The first line is the header, which differs by the seed alone.
            measured.add(Files.readString(first).split("\n", 2)[1]);
        }
        assertThat(measured).hasSize(3).doesNotHaveDuplicates();
    }

    @Test
    void theSeedChoosesThePartsAndMorePartsAddToThem() throws IOException {
        scripts.write("a", PASSES);
        List<Long> five = seeds("--parts", "5");
        assertThat(five)
                .hasSize(5)
                .doesNotHaveDuplicates()
                .startsWith(seeds("--parts", "3").toArray(Long[]::new));
        List<Long> ofOne = seeds("--parts", "5", "--seed", "1");
        assertThat(ofOne).doesNotContainAnyElementsOf(five);

        scripts.write("a", "seed 1;" + PASSES);
        assertThat(seeds("--parts", "5")).isEqualTo(ofOne);
        assertThat(seeds("--parts", "5", "--seed", "0")).isEqualTo(five);
    }

    @ParameterizedTest
    @ValueSource(strings = {"corner max;", "corner random;seed 7;"})
    void aScriptThatPinsItsPartIsLeftAloneAndTheRunSaysSo(String settings) throws IOException {
        Run run = scripts.play(settings + PASSES, "--parts", "3", "--strict");
        assertThat(run.out())
                .contains("warning: --parts skips this script, because it sets 'corner ")
                .endsWith("1 passed, 0 failed\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            seed 7               | --corner random --seed 9 | random | 9
            seed 7               | --corner random          | random | 7
            seed 7               | --corner min --seed 9    | min    | 7
            seed 7;corner max    | --corner random --seed 9 | max    | 7
            seed 7;corner random | --corner random --seed 9 | random | 7
            """)
    void onlyAPartNamedByTheOptionsOutranksAScriptsSeed(String settings, String options, String corner, long seed)
            throws IOException {
        Run run = scripts.play(
                settings + ";" + PASSES,
                Stream.concat(Stream.of(options.split(" ", -1)), Stream.of("--record", file("run.jsonl")))
                        .toArray(String[]::new));
        assertThat(run.status()).isZero();
        assertThat(folder.resolve("run.jsonl"))
                .content()
                .contains("\"corner\":\"" + corner + "\",\"seed\":" + seed + ",");
    }

    @Test
    void theMatrixKeepsToTheThreeColumns() throws IOException {
        scripts.write("a", PASSES);
        assertThat(results("--matrix", "--corner", "random").stream()
                        .map(result -> result.text("variant"))
                        .filter(variant -> variant.contains("corner")))
                .containsExactly("corner=min", "corner=typ", "corner=max");
    }

    @Test
    void partsAddToTheMatrixAndStayTheSameInAShard() throws IOException {
        scripts.write("b", PASSES);
        assertThat(scripts.play(PASSES, "--parts", "2", "--matrix", "--shard", "2/2")
                        .out())
                .startsWith("PASS  b.blemu")
                .contains("; and under 10 other settings; and on 2 random parts)")
                .endsWith("13 passed, 0 failed\n");
        assertThat(seeds("--parts", "2", "--shard", "2/2"))
                .isEqualTo(seeds("--parts", "2").subList(2, 4));
    }

    @Test
    void strictJudgesEachPart() throws IOException {
        scripts.write("a", PASSES + ";write control 0x80");
        assertThat(results("--parts", "2", "--strict").subList(1, 3)).allSatisfy(part -> {
            assertThat(part.text("summary")).startsWith("--strict");
            assertThat(part.text("details")).isEqualTo("repeat on this part with " + part.text("variant"));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "-1", "1001", "99999999999999999999", "2.5", "many"})
    void aBadCountIsRefused(String count) throws IOException {
        Run run = scripts.play(PASSES, "--parts=" + count);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("--parts", count);
    }

    @Test
    void partsCannotBePlayedOnAnExistingBench() throws IOException {
        Run run = scripts.play(PASSES, "--parts", "2", "--bench", "default");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("--parts needs new benches");
    }

    @Test
    void aRecordingOfARandomPartReplaysAndMakesAScriptForThatPart() throws IOException {
        scripts.play("corner random;seed -5;" + SHOWS_THE_PART, "--record", file("run.jsonl"));
        assertThat(Run.of("replay", file("run.jsonl"), "--to-script", file("made.blemu"))
                        .status())
                .isZero();
        assertThat(folder.resolve("made.blemu")).content().contains("corner random\nseed -5\n");
        assertThat(Run.of("test", file("made.blemu")).status()).isZero();

        Path recording = folder.resolve("run.jsonl");
        Files.writeString(recording, Files.readString(recording).replace("\"seed\":-5", "\"seed\":6"));
        assertThat(Run.of("replay", file("run.jsonl")).status()).isOne();
    }

    @Test
    void theShellAndStatusShowTheSeedOfARandomPart() {
        Run run = Run.with(Map.of(), "corner random\nseed 4\nstatus\n", "shell", "--seed", "3");
        assertThat(run.err()).contains("corner random, seed 3,", "corner random, seed 4,");
        assertThat(run.out()).contains("corner random, seed 4,");
    }

    private String file(String name) {
        return folder.resolve(name).toString();
    }

    private List<Fields> results(String... options) {
        Run run = scripts.test(
                Stream.concat(Stream.of(options), Stream.of("--json")).toArray(String[]::new));
        return Fields.from(Json.parse(run.out())).objects("results");
    }

    private List<Long> seeds(String... options) {
        return results(options).stream()
                .filter(result -> result.has("seed"))
                .map(result -> result.whole("seed"))
                .toList();
    }
}
