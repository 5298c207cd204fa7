package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.command.Verb;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.Server;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The one-shot commands, against a server whose bench is on the manual clock. */
class CommandsTest {
    private static Server server;

    @BeforeAll
    static void serve() throws IOException {
        server = new Server("127.0.0.1", 0, Messages.bench("clock", "manual"), Optional.empty());
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @BeforeEach
    void reset() {
        ok("reset");
    }

    @Test
    void theFirstSessionOfANewUser() {
        assertThat(ok("read id")).isEqualTo("0x80");
        assertThat(ok("write control 0x05", "wait 10ms", "read fault")).isEqualTo("0x08");
        assertThat(ok("inject led-open string=3")).isEqualTo("1");
        assertThat(ok("wait 1h", "READ Fault")).isEqualTo("0x18");
        assertThat(ok("read fault.1_ch_sd")).isEqualTo("1");
        assertThat(ok("read 2 --explain"))
                .startsWith("0x18\n")
                .containsPattern("bit 3 +BL_STAT += 1")
                .containsPattern("FAULT += 0");
        assertThat(ok("status"))
                .contains("state running, mode smbus", "0x18 (1_CH_SD BL_STAT)", "led-open string=3")
                .containsPattern("3 +0 A .* open")
                .containsPattern("8 +25 mA");
    }

    @Test
    void transferSpeaksI2ctransfersNotation() {
        assertThat(ok("transfer w2@0x2c 0x00 0x42", "transfer w1@0x2c 0x03 r1 w1 0 r1"))
                .isEqualTo("0x80\n0x42");
        assertThat(ok("transfer w2@0x2c 0+", "read brightness")).isEqualTo("0x01");
    }

    @Test
    void signalsAreSetAndReadWithUnits() {
        assertThat(ok("set ambient -40C", "get ambient")).isEqualTo("-40 °C");
        assertThat(ok("set IN ramp 8 V 20ms", "wait 10 ms", "get in state")).isEqualTo("IN     10 V\nstate  off");
    }

    @Test
    void faultsAreListedAndCleared() {
        ok("inject led-short string=1 leds=2 after=5ms", "inject sda-stuck", "inject write-lost");
        assertThat(ok("clear 2", "clear write-lost", "faults"))
                .isEqualTo("1  led-short string=1 leds=2 after=5ms  (pending)");
        assertThat(ok("clear", "faults")).isEqualTo("no faults");
    }

    @Test
    void snapshotsAndResetTakeTheBenchBack() {
        assertThat(ok("write brightness 1", "snapshot one", "write brightness 2", "restore one", "read brightness"))
                .isEqualTo("0x01");
        assertThat(ok("inject sda-stuck", "reset", "read brightness")).endsWith("0xFF");
    }

    @Test
    void aDriverWarningGoesToStandardErrorAndIsCounted() {
        Run run = run("write id 0");
        assertThat(List.of(run.status(), run.out())).containsExactly(0, "");
        assertThat(run.err()).startsWith("blemu: warning: [read-only-write]").hasLineCount(1);
        assertThat(ok("write id 0", "warnings"))
                .contains("(x2): [read-only-write]")
                .hasLineCount(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            read id                          | {"status":"ok","value":128}
            read 7                           | {"status":"data-nack","message":0,"byte":0}
            write brightness 1               | {"status":"ok"}
            transfer w1@0x2c 3 r1            | {"status":"ok","data":[[128]]}
            get IN state                     | {"IN":12.0,"state":"off"}
            inject sda-stuck                 | {"id":1}
            faults                           | {"faults":[]}
            wait 1ms                         | {"nanos":1000000}
            expect get IN > 13V              | {"holds":false,"expected":"> 13 V","actual":"12 V"}
            """)
    void jsonMayBeAskedForBeforeOrAfterTheCommand(String line, String json) {
        assertThat(run("--json " + line).out()).isEqualTo(json + "\n");
        assertThat(run("reset").status()).isZero();
        assertThat(run(line + " --json").out()).isEqualTo(json + "\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1 | read 0x07                       | data-nack at message 0, byte 0
            1 | write 0 0 --address 0x2d        | no device acknowledged the address
            1 | transfer w1@0x2c 3 r1@0x10      | address-nack at message 1
            1 | expect read fault == 0x08       | expected 0x08 (BL_STAT), but got 0x00
            2 | raed id                         | did you mean 'read'?
            2 | read contorl                    | did you mean 'control'?
            2 | read id --jsn                   | did you mean '--json'?
            2 | read id fault                   | unexpected 'fault'
            2 | read id --bench other           | unknown bench 'other'
            2 | read id --connect 127.0.0.1:x   | 127.0.0.1:x
            2 | write control                   | usage: write REGISTER[.FIELD] VALUE
            2 | write control 256               | allowed: 0 to 255
            2 | transfer w2@0x2c 3              | takes 2 bytes, but 1 follow
            2 | transfer r1                     | needs an address
            2 | set vout 3V                     | can be read but not set
            2 | set IN 3A                       | is a current, not a voltage
            2 | get vot                         | did you mean 'vout'?
            2 | inject led-open string=9        | allowed: 1 to 8
            2 | inject led-open 3               | is not key=value
            2 | clear #2                        | unexpected '#'
            2 | clear 7                         | there is no fault '7'
            2 | wait 5m                         | units: ns, us, ms
            2 | watch tranfser                  | did you mean 'transfer'?
            2 | restore never                   | unknown snapshot 'never'
            2 | boards max17061-8x1             | did you mean 'max17061-8x10'?
            2 | serve --port 65536              | allowed: 0 to 65535
            2 | serve --port 0 --corner worst   | allowed: min, typ, max
            2 | serve --port 0 --reading restart | allowed: toggle, rewrite
            2 | serve --prot 0                  | did you mean '--port'?
            2 | completion fish                 | allowed: bash, zsh
            """)
    void aFailureIsOneLineAndAnExitStatus(int status, String line, String reason) {
        Run run = run(line);
        assertThat(run.err()).startsWith("blemu: ").contains(reason).hasLineCount(1);
        assertThat(run.status()).isEqualTo(status);
    }

    @Test
    void anEmptyShellVariableDoesNotClearEveryFault() {
        ok("inject sda-stuck");
        assertThat(Run.of("clear", "", "--connect", address()).status()).isEqualTo(2);
        assertThat(ok("faults")).contains("sda-stuck");
    }

    @Test
    void aBusyPortIsOneLine() {
        assertThat(run("serve --port " + server.address().getPort()))
                .isEqualTo(new Run(2, "", "blemu: cannot listen on " + address() + ": the port is already in use\n"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"read id", "watch", "shell"})
    void aMissingServerIsOneLineAndStatus3(String line) throws IOException {
        // Bound but not listening, so nothing else can take the port.
        try (Socket held = new Socket()) {
            held.bind(new InetSocketAddress(server.address().getAddress(), 0));
            Run run = run(line + " --connect 127.0.0.1:" + held.getLocalPort());
            assertThat(run.err())
                    .contains(":" + held.getLocalPort(), "start one with 'blemu serve'")
                    .hasLineCount(1);
            assertThat(run.status()).isEqualTo(3);
        }
    }

    @Test
    void aPrintedBoardCanBeUsedAsAFile(@TempDir Path folder) throws IOException {
        assertThat(ok("boards")).contains("max17061-8x10", "max17061-4x10");
        Path file = Files.writeString(
                folder.resolve("mine.yaml"), ok("boards max17061-4x10").replace("12V", "9V"));
        assertThat(Run.with(Map.of(), "get IN\n", "shell", "--board", file.toString())
                        .out())
                .isEqualTo("9 V\n");
    }

    @Test
    void everyExampleOfABenchCommandRuns() {
        for (Verb verb : Verb.values()) {
            String lines =
                    "inject sda-stuck for=1ns\ninject write-lost count=1\nwait 1ms\nwrite 0 0\nwrite control 5\nwait 10ms\nsnapshot running\n"
                            + String.join("\n", verb.examples());
            Run run = Run.with(Map.of(), lines, "shell", "--clock", "manual");
            assertThat(run.status()).as(run.err()).isZero();
        }
    }

    @Test
    void theShellCarriesOnAfterAMistakeAndItsStatusTellsTheWorst() {
        Run run = shell("raed id\nrepeat 2\nread id\nend\nread 7\nquit\nread id\n");
        assertThat(run.out()).isEqualTo("0x80\n0x80\ndata-nack\n");
        assertThat(run.err())
                .contains("input:1:1: unknown command 'raed'", "input:5: the transfer failed")
                .hasLineCount(2);
        assertThat(run.status()).isEqualTo(2);
        assertThat(shell("expect read id == 0").status()).isEqualTo(1);
        assertThat(shell("repeat 2\nread id").err()).contains("has no 'end'");
    }

    @Test
    void theShellSharesTheServersBenchUntilASettingAsksForAnother() {
        Run run = shell("write brightness 1\ncorner max\nwrite brightness 2\n");
        assertThat(run.err()).contains("new bench", "corner max");
        assertThat(ok("read brightness")).isEqualTo("0x01");
    }

    @Test
    void theShellWatchesHelpsAndWarnsOnceForALoop() {
        Run run = shell("watch state\nwrite control 5\nwatch off\nwait 1s\nrepeat 50\nwrite id 0\nend\nhelp inject\n");
        assertThat(run.out())
                .contains("off -> string-test", "led-short string=N")
                .doesNotContain("running");
        assertThat(run.err()).contains("[read-only-write]").hasLineCount(1);
    }

    private static String address() {
        return Server.hostAndPort(server.address());
    }

    private static Run run(String line) {
        return Run.with(Map.of("BLEMU_CONNECT", address()), "", line.split(" "));
    }

    private static Run shell(String input) {
        return Run.with(Map.of("BLEMU_CONNECT", address()), input, "shell");
    }

    /** Runs commands that must succeed, and gives what they print. */
    private static String ok(String... lines) {
        StringBuilder out = new StringBuilder();
        for (String line : lines) {
            Run run = run(line);
            assertThat(run.status()).as(line + ": " + run.err()).isZero();
            out.append(run.out());
        }
        return out.toString().strip();
    }
}
