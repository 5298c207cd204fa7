package dev.blemu.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.Run;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code compare} makes of captures whose cause is known. */
class CompareTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"unknown-register=ack", "readonly-write=nack", "dpst-readback=written", "dpst-start=pin"})
    void theShippedScriptSettlesAReading(String reading) {
        Tools.need("i2cget");
        Path file = folder.resolve("board.vcd");
        Run script = Run.with(
                Map.of("PATH", System.getenv("PATH")),
                "",
                "exec",
                "--reading",
                reading,
                "--vcd",
                file.toString(),
                "--",
                Run.ROOT.resolve("examples/capture/settle-readings").toString(),
                "1");
        Fields found = Captured.found(file);

        assertThat(script.status()).as(script.err()).isZero();
        assertThat(found.objects("differences")).isEmpty();
        assertThat(found.object("readings").text(reading.replaceFirst("=.*", "")))
                .isEqualTo(reading.replaceFirst(".*=", ""));
        assertThat(found.get("options")).isEqualTo(List.of("--reading", reading));
    }

    @Test
    void aReadingThatTheUserHasChosenIsNotSearched() {
        Path file = Captured.waveform(folder, "transfer w1@0x2C 0x04\n", "--reading", "unknown-register=ack");

        assertThat(Captured.compare(file).status()).isZero();
        assertThat(Captured.compare(file, "--reading", "unknown-register=nack").out())
                .contains("the capture has ACK for 0x04, and the model NACK");
    }

    @ParameterizedTest
    @CsvSource({"id, 0x01", "control, 0x04", "brightness, 0x01", "fault, 0x80"})
    void oneChangedByteIsADifferenceAtItsTime(String register, String mask) {
        String read = "read " + register + "\n";
        Run run = Captured.compare(Captured.waveform(
                folder,
                Captured.LIT + read + "wait 1s\ninject read-corrupt count=1 mask=" + mask + "\n" + read + "wait 1s\n"
                        + read));

        assertThat(run.status()).isOne();
        assertThat(run.out()).matches("(?s)at 1\\.101\\d+ s: " + register + ": the capture has .*: 1 differs\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "inject led-open string=3 | one string opened or shorted",
                "inject output-short | the output shorted",
                "set ambient 175C | the chip overheated"
            })
    void aFaultIsOfferedAsAPossibilityAndBecomesATest(String cause, String phrase) {
        Path file = Captured.waveform(
                folder,
                Captured.LIT + "wait 1.1s\nread fault\nwait 10ms\n" + cause
                        + "\nwait 90ms\nread fault\nwait 100ms\nread fault\n");
        Path script = folder.resolve("bug.blemu");
        Run run = Captured.compare(file, "--to-script", script.toString());

        assertThat(run.status()).isOne();
        assertThat(run.out())
                .containsPattern("possibly: as if " + phrase
                        + ".* between 1\\.[12]\\d+ s and 1\\.30\\d+ s; that would account for every difference");
        assertThat(Run.of("test", script.toString()).status()).isZero();
    }

    @Test
    void aDifferenceThatNothingExplainsGivesATestThatFails() {
        Path script = folder.resolve("bug.blemu");
        Captured.compare(
                Captured.waveform(folder, "inject read-corrupt mask=0x01\nread id\n"),
                "--to-script",
                script.toString());

        assertThat(script).content().contains("expect read id == 0x81");
        assertThat(Run.of("test", script.toString()).status()).isOne();
    }

    @Test
    void aWriteIsNotAssumedToHaveBeenIgnored() {
        Run run = Captured.compare(
                Captured.waveform(folder, "write brightness 0x40\ninject read-corrupt mask=0x80\nread brightness\n"));

        assertThat(run.status()).isOne();
        assertThat(run.out()).contains("assumed: the chip was not in PWM mode before the capture");
    }

    @Test
    void aChipMayBeRunningAlreadyWithAFault() throws IOException {
        Path whole = Captured.waveform(
                folder,
                "inject led-open string=1\n" + Captured.LIT
                        + "read fault\nread control\nread brightness\nwait 1s\nread fault\n");
        Run run = Captured.compare(
                Analyser.of(whole).between(50_000, Long.MAX_VALUE).save(folder.resolve("late")));

        assertThat(run.status()).as(run.out()).isZero();
        assertThat(run.out())
                .contains(
                        "assumed: the chip had control 0x05 and brightness 0x80 before the capture",
                        "assumed: one string opened or shorted before the capture");
    }

    @ParameterizedTest
    @CsvSource({
        "05, 18 18, 0",
        "00, 35 35, 0",
        "05, 03 08, 0",
        "05, 00 08, 1",
        "05, 00 00, 1",
        "05, 18 08 18, 1",
        "05, 05 08, 1",
        "05, 04, 1",
        "05, 0d, 1"
    })
    void anOldFaultMustBeOneThatAChipCanHaveAndKeep(String control, String faults, int status) throws IOException {
        String reads = Stream.concat(
                        Stream.of("1 " + control),
                        Stream.of(faults.split(" ", -1)).map(value -> "2 " + value))
                .collect(Collectors.joining(","));

        assertThat(Captured.compare(Captured.trace(folder, reads)).status()).isEqualTo(status);
    }

    @Test
    void aCodeAndADutyFromBeforeTheCaptureAreFittedTogether() throws IOException {
        Path whole = Captured.waveform(
                folder,
                "set PWMI pwm 10kHz 50%\nwrite brightness 0x80\nwrite control 1\nwait 1s\nread control\nread brightness\nwait 1s\nread brightness\nwrite brightness 0x40\nread brightness\n");
        Run run = Captured.compare(
                Analyser.of(whole).between(500_000, Long.MAX_VALUE).save(folder.resolve("late")));

        assertThat(run.status()).as(run.out()).isZero();
        assertThat(run.out())
                .contains("control 0x01 and brightness 0x80 before the capture", "PWMI of the chip was pwm 10kHz 50");
    }

    @Test
    void aLevelMayNotJumpBetweenTheCorners() throws IOException {
        assertThat(Captured.compare(Captured.trace(folder, "1 03,0 80,0 81,0 80"))
                        .status())
                .isZero();
        assertThat(Captured.compare(Captured.trace(folder, "1 03,0 80,0 84,0 80"))
                        .status())
                .isOne();
    }

    @ParameterizedTest
    @CsvSource({"inductor-short for=20ms, restart=rewrite", "inductor-short, none"})
    void aReadingAboutFaultsIsSettledOnlyIfNoOtherFaultWouldDo(String fault, String settled) {
        Path file = Captured.waveform(
                folder,
                Captured.LIT + "read fault\ninject " + fault
                        + "\nwait 100ms\nread fault\nwait 1ms\nwrite control 5\nwait 100ms\nread fault\n",
                "--reading",
                "restart=rewrite");

        assertThat(Captured.compare(file).out())
                .contains("account for every difference", "readings settled: " + settled + "\n");
    }

    @Test
    void chipsBehindASwitchAreToldApart() {
        String board = Run.ROOT.resolve("examples/boards/two-panels.yaml").toString();
        String commands =
                "transfer w1@0x70 1\ntransfer w2@0x2C 1 0x04\ntransfer w2@0x2C 0 0x11\ntransfer w1@0x70 2\ntransfer w2@0x2C 0 0x22\ntransfer w1@0x70 1\n";
        String read = "transfer w1@0x2C 0 r1\n";

        assertThat(Captured.compare(Captured.waveform(folder, commands + read, "--board", board), "--board", board)
                        .status())
                .isZero();
        assertThat(Captured.compare(
                                Captured.waveform(
                                        folder, commands + "inject read-corrupt mask=0x33\n" + read, "--board", board),
                                "--board",
                                board)
                        .out())
                .contains("left:brightness: the capture has 0x22");
    }

    @Test
    void noCaptureIsOverwritten() throws IOException {
        Path file = Captured.waveform(folder, "read id\n");
        String before = Files.readString(file);

        for (String option : List.of("--to-script", "--vcd", "--record")) {
            assertThat(Captured.compare(file, option, file.toString()).status()).isEqualTo(2);
        }
        Path other = Files.copy(Captured.FIXTURES.resolve("logic2.csv"), folder.resolve("other"));

        assertThat(Captured.compare(file, "--vcd", other.toString()).err()).contains("is a capture of a real board");
        assertThat(other).hasSameBinaryContentAs(Captured.FIXTURES.resolve("logic2.csv"));
        assertThat(file).hasContent(before);
    }

    @Provide
    Arbitrary<List<String>> commands() {
        return Arbitraries.oneOf(
                        Arbitraries.integers().between(0, 255).map(code -> "write brightness " + code),
                        Arbitraries.integers().between(0, 7).map(bits -> "write control " + bits),
                        Arbitraries.of("brightness", "control", "fault", "id").map(register -> "read " + register),
                        Arbitraries.of("brightness", "fault").map(register -> "read " + register),
                        Arbitraries.of("300us", "2ms", "15ms", "400ms").map(time -> "wait " + time))
                .list()
                .ofMinSize(10)
                .ofMaxSize(30)
                .map(CompareTest::withoutIgnoredWrites);
    }

    private static List<String> withoutIgnoredWrites(List<String> commands) {
        boolean[] isPwmMode = {false};
        return commands.stream()
                .filter(command -> {
                    isPwmMode[0] = command.startsWith("write control") ? command.matches(".*[2367]") : isPwmMode[0];
                    return !(isPwmMode[0] && command.startsWith("write brightness"));
                })
                .toList();
    }

    @Property(tries = 12, seed = "18")
    void aHealthyPartAgreesWhereverTheCaptureBegins(
            @ForAll("commands") List<String> commands,
            @ForAll @IntRange(min = 0, max = 1000) int seed,
            @ForAll @IntRange(min = 0, max = 4000) int start)
            throws IOException {
        Path scratch = Files.createTempDirectory("compare");
        Path whole = Captured.waveform(
                scratch,
                String.join("\n", commands) + "\nwait 5ms\nread id\n",
                "--corner",
                "random",
                "--seed",
                String.valueOf(seed));
        Run run = Captured.compare(
                Analyser.of(whole).between(start, Long.MAX_VALUE).save(whole));
        Files.delete(whole);
        Files.delete(scratch);

        assertThat(run.status()).as(run.out() + run.err()).isZero();
    }
}
