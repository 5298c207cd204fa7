package dev.blemu.cli.exec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.blemu.cli.Run;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A script that judges a program while it runs, a service, and the processes that a run leaves. */
class BesideTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    private static final Duration PATIENCE = Duration.ofSeconds(45);
    private static final String FLASHES = "i2cset -y 1 0x2c 1 5; sleep 0.2; i2cset -y 1 0x2c 0 26; sleep 0.2";
    private static final String DIM = "i2cset -y 1 0x2c 0 26; i2cset -y 1 0x2c 1 5; sleep 0.4";
    private static final String SERVICE =
            "i2cset -y 1 0x2c 1 5; while sleep 1; do [ $(i2cget -y 1 0x2c 2) = 0x08 ] || { i2cset -y 1 0x2c 1 4; i2cset -y 1 0x2c 1 5; }; done";
    private static final String RECOVERS =
            "wait 3s;inject output-short for=10ms;wait 100ms;expect read fault.BL_STAT == 0;expect get light > 95% within 1s;wait exit";

    @BeforeAll
    static void needTools() {
        Tools.need("i2cget");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "always get light < 20%",
                "expect get light < 20% for 1s;wait exit",
                "expect read brightness.BRT == 255 within 1ms;always get light < 20% for 300ms;wait exit",
                "wait 100ms;expect read brightness < 20%;wait exit"
            })
    void aFlashAtBootFailsAndADimStartPasses(String script) throws IOException {
        assertThat(STAGE.shell(FLASHES, "--script", script(script)).status()).isEqualTo(1);
        assertThat(STAGE.shell(DIM, "--script", script(script))).isEqualTo(new Run(0, "", ""));
    }

    @Test
    void withoutWaitExitATimedExpectationComesAfterwardsAndSaysSo() throws IOException {
        Run run = STAGE.shell(FLASHES, "--script", script("expect get light < 20% for 1s"));
        assertThat(run.status()).isZero();
        assertThat(run.err())
                .hasLineCount(1)
                .contains("script.blemu:1: this runs only after the program has ended", "'wait exit'");
    }

    @Test
    void theScriptActsAtTheMomentThatWithinFindsInTheMiddleOfASleep() throws IOException {
        Run run = STAGE.shell(
                "i2cset -y 1 0x2c 1 5; sleep 100; i2cget -y 1 0x2c 2",
                "--transcript",
                STAGE.file("log").toString(),
                "--script",
                script(
                        "expect get state == running within 1s;inject led-open string=1;wait exit;expect get light < 90%"));
        assertThat(run).isEqualTo(new Run(0, "0x18\n", ""));
        assertThat(STAGE.file("log")).content().contains("6.518 ms  fault", "100000.680 ms  transfer");
    }

    @Test
    void aServiceEndsAtUntilAndTheScriptGivesTheVerdict() throws IOException {
        assertThat(STAGE.shell(
                        SERVICE,
                        "--until",
                        "7s",
                        "--script",
                        script(RECOVERS + ";read id"),
                        "--transcript",
                        STAGE.file("log").toString()))
                .isEqualTo(new Run(0, "", "0x80\n"));
        assertThat(STAGE.file("log")).content().contains("7000.390 ms  transfer  read id");
        assertThat(STAGE.shell(
                                "i2cset -y 1 0x2c 1 5; while sleep 1; do :; done",
                                "--until",
                                "7s",
                                "--script",
                                script(RECOVERS))
                        .status())
                .isEqualTo(1);
    }

    @Test
    void aDaemonRunsOnUntilThenAndIsKilledAtOnceWithoutIt() throws IOException {
        String daemon = "setsid bash -c '" + SERVICE + "' &";
        assertThat(STAGE.shell(daemon, "--until", "7s", "--script", script(RECOVERS)))
                .isEqualTo(new Run(0, "", ""));
        assertThat(STAGE.shell(daemon).err()).contains("running, which blemu has killed", "--until");
    }

    @Test
    void aDaemonThatCrashesFailsTheRun() throws IOException {
        assertThat(STAGE.shell("setsid bash -c 'i2cget -y 1 0x2c 3; sleep 1; kill -s SEGV $$' &", "--until", "7s")
                        .status())
                .isEqualTo(139);
    }

    @Test
    void aScriptThatOutlastsTheServiceSaysSo() throws IOException {
        assertThat(STAGE.shell(
                                SERVICE,
                                "--until",
                                "1s",
                                "--script",
                                script("wait 20ms;expect get state == running for 10s;wait exit"))
                        .err())
                .hasLineCount(1)
                .contains("after --until had ended the program");
    }

    @Test
    void aPolledTransferSeesABriefChangeByTheProgram() throws IOException {
        assertThat(STAGE.shell(
                                "sleep 50; i2cset -y 1 0x2c 0 1; sleep 0.003; i2cset -y 1 0x2c 0 255; sleep 60",
                                "--script",
                                script("expect transfer w1@0x2c 0 r1 == 0xff for 100s;wait exit"))
                        .err())
                .contains("actual   0x01");
    }

    @Test
    void aServiceThatBlocksForEverStillGetsItsVerdict() throws IOException {
        Run run = STAGE.shell(
                "i2cset -y 1 0x2c 1 5; mkfifo never; read <never",
                "--until",
                "1h",
                "--script",
                script("wait 1s;always get light > 95%;wait exit"));
        assertThat(run.status()).isZero();
        assertThat(run.err()).hasLineCount(1).contains("blocked with no timeout");
    }

    @Test
    void afterATimeoutTheScriptsFindingsAreReported() throws IOException {
        String hangs = FLASHES + "; while sleep 1; do :; done";
        Run failed = STAGE.shell(hangs, "--timeout", "2s", "--script", script("expect read id == 0"));
        assertThat(failed.status()).isEqualTo(124);
        assertThat(failed.err()).contains("expected 0x00", "killed after 2 s");
        assertThat(STAGE.shell(
                                "sleep 100",
                                "--timeout",
                                "300ms",
                                "--clock",
                                "realtime",
                                "--script",
                                script("always get IN > 1V;wait 1h;wait exit"))
                        .err())
                .contains("the script found no failure, in 1 expectation", "killed after 300 ms");
    }

    @Test
    void sweepTakesAService() throws IOException {
        Run run = STAGE.blemu(
                "sweep",
                List.of(
                        "--until",
                        "1500ms",
                        "--fault",
                        "write-lost",
                        "--",
                        "sh",
                        "-c",
                        "i2cset -y 1 0x2c 1 5; while sleep 1; do :; done"));
        assertThat(run.out()).contains("blemu exec --until 1500ms --inject", "1 run: ", "1 silent");
    }

    @Test
    void aServiceThatQuitsHasNotRecovered() {
        Run run = STAGE.blemu(
                "sweep",
                List.of(
                        "--until",
                        "1500ms",
                        "--fault",
                        "address-nack",
                        "--",
                        "sh",
                        "-c",
                        "while i2cget -y 1 0x2c 3; do sleep 1; done"));
        assertThat(run.out()).contains("the clean run went on until it was stopped", "2 silent");
    }

    @Test
    void aSecondBusGetsAWarning() throws IOException {
        assertThat(STAGE.shell("i2cget -y 2 0x2c 3", "--bus", "1", "--bus", "2").err())
                .contains("--bus is given twice", "/dev/i2c-2");
    }

    @Test
    void aSignalInTheProgramsFirstMomentReachesIt() throws IOException {
        Run run = Stage.finish(Run.process("exec", "sh", "-c", "trap 'exit 42' TERM; kill $PPID; while :; do :; done")
                .start());
        assertThat(run).isEqualTo(new Run(42, "", Stage.UNUSED));
    }

    @ParameterizedTest
    @CsvSource({"exec, KILL", "sweep, KILL", "sweep, TERM"})
    void nothingOutlivesBlemu(String command, String signal) throws IOException {
        Path temporary = Files.createTempDirectory(STAGE.file(""), "");
        Path ids = temporary.resolveSibling(temporary.getFileName() + ".ids");
        ProcessBuilder builder = Run.process(
                command,
                "--clock",
                "realtime",
                "sh",
                "-c",
                "(setsid sleep 600 & echo $! >$0.new); sleep 600 & echo $! >>$0.new; echo $$ >>$0.new; mv $0.new $0; wait",
                ids.toString());
        builder.environment().put("TMPDIR", temporary.toString());
        Process blemu = builder.start();
        await().atMost(PATIENCE).until(() -> Files.exists(ids));
        List<ProcessHandle> processes = Files.readAllLines(ids).stream()
                .map(id -> ProcessHandle.of(Long.parseLong(id)).orElseThrow())
                .toList();
        Stage.finish(new ProcessBuilder("sh", "-c", "kill -s " + signal + " " + blemu.pid()).start());
        await().atMost(PATIENCE).untilAsserted(() -> {
            assertThat(processes).hasSize(3).noneMatch(ProcessHandle::isAlive);
            assertThat(temporary).isEmptyDirectory();
        });
    }

    private static String script(String lines) throws IOException {
        return STAGE.write("script.blemu", lines.replace(';', '\n'));
    }
}
