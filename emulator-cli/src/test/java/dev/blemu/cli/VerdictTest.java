package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A script that should fail does, and one that should pass does. */
class VerdictTest {
    private static final String LIT = "write control 5;wait 10ms;";

    private Scripts scripts;

    @BeforeEach
    void folder(@TempDir Path folder) {
        scripts = new Scripts(folder);
    }

    @Test
    void forAndAlwaysCatchEveryGlitch() throws IOException {
        Random random = new Random(14);
        List<String> checks = List.of(
                "led-open string=2|expect get light > 95% for 100s",
                "led-open string=2|always get light > 95%;wait 100s",
                "led-open string=2|always get string2.current > 20mA for 100s",
                "sda-stuck|expect read fault == 0x08 for 100s",
                "read-corrupt mask=8|expect read fault.BL_STAT == 1 for 100s",
                "address-nack|expect read id == ok for 100s",
                "data-nack|expect faults == 1 for 100s");
        int count = 20 * checks.size();
        for (int index = 0; index < count; index++) {
            String[] parts = checks.get(index % checks.size()).split("\\|", 2);
            long after = (long) Math.pow(10, 3 + 7.9 * random.nextDouble());
            long length = index < 2 * checks.size() ? 1000 : (long) Math.pow(10, 3 + 5 * random.nextDouble());
            scripts.write(
                    "glitch-" + index,
                    LIT + "inject " + parts[0] + " after=" + after + "ns for=" + length + "ns;" + parts[1]);
        }
        assertThat(scripts.test().out()).endsWith("\n0 passed, " + count + " failed\n");
    }

    /** BL_STAT rises 6.248 ms after the data byte, which is 2 bits before the end of the write. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            write control 5;expect read fault == 8 within                       | 6228us | 6227us
            write control 5;expect get state == running within                  | 6228us | 6227us
            write control 5;expect transfer w1@0x2c 2 r1 == 8 within            | 6228us | 6227us
            set bus-speed 10kHz;write control 5;expect read fault == 8 within   | 6048us | 6047us
            write control 5;expect read fault == 0 for                          | 6227us | 6228us
            write control 5;always read fault == 0 for                          | 6227us | 6228us
            inject sda-stuck for=1s;expect write 0 0 == ok within               | 1s     | 999999us
            inject sda-stuck after=1m30s for=1us;expect write 0 0 == ok for     | 89s    | 1m31s
            inject led-open string=1 for=1h;expect faults == 0 within           | 60min  | 59m59s
            inject clock-stretch by=20ms;expect read id == 0x80 within          | 21ms   | 1ms
            write control 5;expect transfer w1@0x2c 2 r1 == 0 for               | 6.1ms  | 6228us
            inject address-nack after=1100us;expect write 0 0 == ok for         | 1ms    | 1.5ms
            write brightness 130;expect read brightness == 50% +-               | 1%     | 0.5%
            write brightness 27;always read brightness == 10% +-                | 1%     | 0.1%
            write brightness 27;expect read brightness ≥                        | 27     | 28
            """)
    void theTimeIsExact(String script, String passes, String fails) throws IOException {
        scripts.write("a", script + " " + passes);
        scripts.write("b", script + " " + fails);
        assertThat(scripts.test().out()).contains("PASS  a.blemu", "FAIL  b.blemu");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            expect get string1.current == 20mA +- 0.5  | the tolerance 0.5 has no unit, so it means 500 mA
            expect get input-current < 500             | cannot fail
            expect get ripple < 50                     | cannot fail
            expect transfer w1@0x2c 3 r1 != 0x80 0     | cannot fail: the transfer reads 1 byte, not 2
            """)
    void aSlipThatPassesGetsAWarning(String line, String warning) throws IOException {
        assertThat(scripts.play(LIT + line).out()).contains("PASS", warning);
    }

    @Test
    void withinStopsAtTheMomentAndAReadThatIsRightAllAlongIsNeverLate() throws IOException {
        assertThat(scripts.play("write control 5;expect get state == running within 1h")
                        .out())
                .contains("6.518 ms of bench time");
        assertThat(scripts.play("expect read id == 0x80 within 1us;expect write control 5 == ok within 1us")
                        .status())
                .isZero();
    }

    @Test
    void aPolledReadIsRealTrafficAndAlwaysIsNone() throws IOException {
        assertThat(scripts.play("inject address-nack skip=3 count=1;expect read id == 0x80 for 10ms")
                        .out())
                .contains("FAIL", "address-nack");
        assertThat(scripts.play("inject address-nack;always read id == 0x80 for 10ms", "-v")
                        .out())
                .contains("PASS")
                .doesNotContain("transfer");
    }

    @Test
    void aFailedAlwaysNamesItsLineItsMomentAndWhatLedToIt() throws IOException {
        assertThat(scripts.play(LIT + "always get light > 95%;reset;write control 5;wait 1h;expect read id == 0")
                        .out())
                .containsSubsequence(
                        "a.blemu:3: always get light > 95%",
                        "actual   0 %", "at bench time 0 s", "the bench was reset or restored")
                .doesNotContain("a.blemu:7");
    }

    @Test
    void alwaysInALoopHasNoLimit() throws IOException {
        assertThat(scripts.play(LIT + "repeat 300;always get light > 95% for 1ms;always get IN > 1V;wait 2ms;end")
                        .out())
                .contains("(301 expectations");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "get duty <= 100%",
                "get light >= 0",
                "get light < 150%",
                "get string1.current < 25",
                "get vout > -1V",
                "get duty == 50% +- 60%",
                "read id <= 255",
                "read fault.BL_STAT >= 0",
                "faults >= 0",
                "get DPWM != 2",
                "get efficiency < 1.5 for 1ms"
            })
    void aComparisonThatCannotFailGetsAWarning(String check) throws IOException {
        assertThat(scripts.play("expect read id == 0x80;expect get light < 100%;repeat 2;expect " + check + ";end")
                        .out())
                .contains("PASS", "warning: a.blemu:4: this comparison cannot fail")
                .containsOnlyOnce("warning");
    }

    @Test
    void whatCannotBeExactSaysSo() throws IOException {
        assertThat(scripts.play("inject sda-stuck after=100us for=1us;expect write 0 0 == ok for 1ms")
                        .out())
                .contains("came and went while one poll was on the bus");
        assertThat(scripts.play("always get light < 20%").out()).contains("only one instant");
    }

    @Test
    void whatEngineersTypeIsRead() throws IOException {
        Run run = scripts.play("""
                write brightness 50%
                expect read brightness == 80h
                expect read brightness == 50%
                write control.PWM_MD on
                write control.BL_CTL 1
                expect read 01h --address 2Ch == 5
                expect transfer w2@2Ch 0 FFh r1 == FFh
                set PWMI on
                set FSET 0.4Meg
                wait 1 min 30 s
                expect read fault.BL_STAT == on
                expect get PWMI == 3V3
                """);
        assertThat(run.out()).contains("PASS", " 90.00");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            expect get light < 50               | 1:20: '50' is too large for a ratio, where 1 is 100%; did you mean 50%?
            set ambient 77 F                    | 1:13: '77F' is in Fahrenheit
            board “my board.yaml”               | 1:7: '“my' has curly quotes
            write control 50%                   | 1:15: '50%' is a share
            write control.BL_CTL 2              | 1:22: '2' is out of range
            set IN on                           | 1:8: 'on' does not say how many volts
            always read fault == ok             | 1:22: this check makes no traffic
            always read 7 == 0                  | 1:18: the board has no such register
            always write 0 0 == ok              | 1:8: unknown command for always
            always get light > 0 within 1s      | 1:22: 'always' takes no 'within'
            wait exit                           | 1:6: 'wait exit' waits for a program
            repeat 2;wait exit;end              | 2:1: a program ends only once
            """)
    void aSlipIsRefusedWithItsCause(String line, String error) throws IOException {
        assertThat(scripts.play(line + ";expect read id == 0x80").out()).contains("ERROR", "a.blemu:" + error);
    }

    @ParameterizedTest
    @ValueSource(strings = {"read id --address 0x58", "transfer r1@0x59", "inject data-nack address=0x58"})
    void anEightBitAddressIsNamed(String line) throws IOException {
        assertThat(scripts.play(line + ";expect read id == 0x80").out()).contains("is the 8-bit form of 0x2C");
    }

    @Test
    void aScanOfTheBusIsNoMistake() throws IOException {
        assertThat(scripts.play(
                                "expect transfer r1@0x57 == address-nack;expect transfer r1@0x58 == address-nack;expect transfer w0@0x59 == address-nack",
                                "--strict")
                        .status())
                .isZero();
    }

    @Test
    void theShellGivesTheVerdictOfAlwaysToo() {
        Run run = Run.with(Map.of(), "always get light < 20% for 1s\nwrite control 5\n", "shell", "--clock", "manual");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("input:1: always get light < 20% for 1s");
    }
}
