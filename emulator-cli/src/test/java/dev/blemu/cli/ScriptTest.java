package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The script format and {@code expect}. */
class ScriptTest {
    private Scripts scripts;

    @BeforeEach
    void folder(@TempDir Path folder) {
        scripts = new Scripts(folder);
    }

    @Test
    void scriptsOfFormat1StillPass() {
        assertThat(new Scripts(Scripts.FIXTURES).test().out())
                .contains("format-1.blemu  (4 expectations")
                .endsWith("2 passed, 0 failed\n");
    }

    @Test
    void howAScriptWasSavedMakesNoDifference() throws IOException {
        String clean = Files.readString(Scripts.FIXTURES.resolve("format-1.blemu"));
        Run expected = scripts.play(clean);
        assertThat(expected.status()).isZero();
        for (String text : List.of(
                "\uFEFF" + clean,
                clean.replace("\n", "\r\n"),
                clean.replace(' ', '\t'),
                clean.toUpperCase(Locale.ROOT),
                clean.strip())) {
            for (Charset charset :
                    List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16, StandardCharsets.UTF_16LE)) {
                Files.writeString(scripts.folder().resolve("a.blemu"), text, charset);
                assertThat(scripts.test()).as(charset + ": " + text).isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            read id == 0x80                            | read id == 0x81
            read id != 0x81                            | read id != 0x80
            read id < 0x81                             | read id < 0x80
            read id <= 0x80                            | read id <= 0x7F
            read id > 0x7F                             | read id > 0x80
            read id>=0x80                              | read id>=0x81
            read id == 0x82 +- 2                       | read id == 0x83 +- 2
            read brightness & 0x0C == 0x0C             | read brightness & 0x0C == 0x04
            read id.LED_PANEL == 1                     | read id.LED_PANEL == 0
            read 7 == data-nack                        | read 7 == ok
            read id != timeout                         | read 7 != 0x80
            write 0 0 == ok                            | write 7 0 == ok
            transfer w1@0x2c 3 r1 w1 1 r1 == 0x80 0    | transfer w1@0x2c 3 r1 == 0x80 0
            get IN == 12.1V +- 100mV                   | get IN == 12.1V +- 99mV
            get IN == 10V +- 20%                       | get IN == 10V +- 19%
            get duty == 2% +- 2%                       | get duty == 2% +- 1.9%
            get state == OFF                           | get state != off
            faults == 1                                | faults diode-open == 1
            get IN < 11V within 10.1ms                 | get IN < 11V within 10ms
            get IN >= 11V for 10ms                     | get IN >= 11V for 10.1ms
            """)
    void anExpectationHoldsOnOneSideOfItsEdgeOnly(String holds, String fails) throws IOException {

        // The ramp is for the two that take time; the others must see a steady 12 V.
        String start = holds.endsWith("ms") ? "set IN ramp 10V 20ms;" : "inject led-open string=1;";
        scripts.write("a", start + "expect " + holds);
        scripts.write("b", start + "expect " + fails);
        assertThat(scripts.test().out()).contains("PASS  a.blemu", "FAIL  b.blemu");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            wiat 1ms                            | 2:1: unknown command 'wiat'; did you mean 'wait'?
            get vout vot                        | 2:10: unknown signal 'vot'; did you mean 'vout'?
            inject led-short string=1 leds=11   | 2:27: leds: '11' is out of range; allowed: 1 to 10
            expect read fault.BL_STA == 1       | 2:19: unknown field of fault 'BL_STA'; did you mean 'BL_STAT'?
            expect read fault = 8               | 2:19: '=' is no comparison
            expect read fault == BL_STAT        | 2:22: 'BL_STAT' is neither a number nor a bus status
            expect read fault == 8 & 8          | 2:24: a mask goes before the comparison
            expect read fault & 1 == 2          | 2:26: 0x02 has bits outside the mask 0x01
            expect read fault == 8 whithin 1ms  | 2:24: unexpected 'whithin'; did you mean 'within'?
            expect get state > off              | 2:18: 'off' is not a number
            expect get vout == 33A              | 2:20: '33A' is a current, not a voltage
            expect get vout > 1V +- 1V          | 2:25: a tolerance goes with == or !=
            restore never                       | 2:9: unknown snapshot 'never'
            clear ''                            | 2:7: there is nothing between the quotes
            corner max                          | 2:1: 'corner' sets up the bench
            format 2                            | 2:8: format 2 is newer than this blemu
            repeat 2                            | 2:1: this 'repeat' has no 'end'
            end                                 | 2:1: 'end' has no 'repeat'
            include gone.blemu                  | 2:9: gone.blemu: no such file
            include a.blemu                     | 2:9: include cycle: a.blemu -> a.blemu
            repeat 99999999999;end              | 2:8: '99999999999' is out of range; allowed: 0 to 1000000
            repeat 9999;repeat 9999;read id;end;end | 2:1: this 'repeat' would make the script run 99980002 commands
            """)
    void aMistakeIsFoundWithItsPlaceBeforeAnythingRuns(String line, String error) throws IOException {
        Run run = scripts.play("expect read id == 0;" + line);
        assertThat(run.out())
                .startsWith("ERROR a.blemu")
                .contains("a.blemu:" + error)
                .doesNotContain("actual");
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void everyMistakeIsReportedAtOnce() throws IOException {
        assertThat(scripts.play("get vot;wiat 1ms;expect read idd == 1").out())
                .containsSubsequence("a.blemu:1:5:", "a.blemu:2:1:", "a.blemu:3:13:");
    }

    @Test
    void aCycleThroughOtherFilesIsNamed() throws IOException {
        scripts.write("lib/b", "include ../a.blemu");
        assertThat(scripts.play("include lib/b.blemu").out()).contains("include cycle: a.blemu -> b.blemu -> a.blemu");
    }

    @Test
    void includesThatDoubleAtEachLevelAreRefused() throws IOException {
        for (int level = 0; level < 30; level++) {
            scripts.write(
                    "." + level, level == 29 ? "#;".repeat(1000) : ("include ." + (level + 1) + ".blemu;").repeat(2));
        }
        assertThat(scripts.play("include .0.blemu").out()).contains("more than 1000000 lines");
    }

    @Test
    void aFailureShowsWhatWasExpectedWhatCameAndWhatLedToIt() throws IOException {
        Run run = scripts.play(
                "write control 5;wait 10ms;repeat 3;expect read fault == 0x08;inject led-open string=3;wait 1ms;end");
        assertThat(run.out())
                .containsSubsequence(
                        "FAIL  a.blemu",
                        "a.blemu:4: expect read fault == 0x08",
                        "expected 0x08 (BL_STAT)",
                        "actual   0x18 (1_CH_SD BL_STAT)",
                        "at bench time 12.07 ms, in turn 2",
                        "write control 0x05",
                        "string3.state: ok -> open");
        assertThat(run.status()).isEqualTo(1);
    }

    @Test
    void aFailedTransferOutsideAnExpectFailsTheScript() throws IOException {
        assertThat(scripts.play("read 7;expect read id == 0x80").out())
                .contains("FAIL", "a.blemu:1: read 7", "data-nack");
    }

    @Test
    void pollingDoesNotFloodTheTranscript() throws IOException {
        assertThat(scripts.play("expect read id == 0x80 for 100ms", "-v")
                        .out()
                        .lines()
                        .filter(line -> line.contains("transfer")))
                .hasSize(2);
    }

    @Test
    void theSameSeedGivesTheSameTranscript() throws IOException {
        String script =
                "write control 5;inject address-nack probability=0.5;repeat 20;expect read id == 0x80 within 20ms;end;get vout";
        Run first = scripts.play(script, "-v", "--seed", "7");
        assertThat(first.out()).contains("PASS", "struck");
        assertThat(scripts.test("-v", "--seed", "7")).isEqualTo(first).isNotEqualTo(scripts.test("-v", "--seed", "8"));
    }

    @Test
    void aRestoredSnapshotContinuesExactlyAsTheOriginalDid() throws IOException {
        String future = "repeat 20;expect read id == 0x80 within 20ms;get vout;end;faults;";
        String out = scripts.play(
                        "seed 3;write control 5;inject address-nack probability=0.5;inject led-open string=2 after=8ms;"
                                + "wait 3ms;snapshot s;" + future + "restore s;" + future,
                        "-v")
                .out();
        List<String> parts = List.of(out.split(" *> snapshot s\n| *> restore s\n.*restored\n|\n1 passed", -1));
        assertThat(parts.get(1)).contains("struck", "ok -> open").isEqualTo(parts.get(2));
    }
}
