package dev.blemu.cli.exec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.blemu.cli.Run;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The two ways in, the hosts' quirks, and the tools that people run their programs under. */
class InterceptTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    private static String fade;

    @BeforeAll
    static void compile() throws IOException {
        Tools.need("i2cget");
        fade = STAGE.compile("fade", "-g", Stage.TESTS.resolve("runtimes/fade.c"));
    }

    @Test
    void aStaticProgramRunsAndPreloadingRefusesIt() throws IOException {
        String program = STAGE.compile("static", "-static", Stage.TESTS.resolve("runtimes/fade.c"));
        Path script = Path.of(STAGE.write("through", "#!" + program + "\n"));
        SessionFolder.allow(script, "rwx------");
        for (String command : List.of(program, script.toString())) {
            Run run = STAGE.blemu("exec", List.of("--intercept", "preload", command));
            assertThat(run.status()).isEqualTo(2);
            assertThat(run.err()).hasLineCount(1).contains("statically linked", "--intercept syscall");
        }
        Stage.needSupervisor();
        assertThat(STAGE.shell("env -i ./static", "--intercept", "syscall"))
                .isEqualTo(new Run(0, "fault 8 after 5 s\n", ""));
    }

    @Test
    void aProgramForAnotherProcessorIsRefused() throws IOException {
        byte[] bytes = Files.readAllBytes(Path.of(fade));
        // e_machine: RISC-V
        bytes[18] = (byte) 243;
        SessionFolder.allow(Files.write(STAGE.file("foreign"), bytes), "rwx------");
        Run run = STAGE.blemu("exec", List.of(STAGE.file("foreign").toString()));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).hasLineCount(1).contains("another processor");
    }

    /** Linux allows one supervisor for each process, so an inner run is refused. */
    @Test
    void whereTheSupervisorIsRefusedTheLibraryTakesOver() throws IOException {
        Stage.needSupervisor();
        String blemu =
                Run.process().command().stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
        Run run = STAGE.shell(
                blemu + " exec ./fade; " + blemu + " exec --intercept syscall ./fade", "--intercept", "syscall");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out())
                .containsSubsequence(
                        "fault 8 after 5 s",
                        "gets the preload library",
                        "this machine refuses the supervisor",
                        "SYS_PTRACE");
    }

    @Test
    void aWaitThatPreloadingCannotFollowIsReported() throws IOException {
        STAGE.compile(
                "bare",
                "-static",
                STAGE.write("bare.c", "#include <unistd.h>\nint main(void) { return usleep(300000); }\n"));
        assertThat(STAGE.shell("./bare", "--intercept", "preload").err())
                .contains("'bare' waits in clock_nanosleep", "takes real time");
    }

    @Test
    void aSlowWriterOfTheInputAndASlowReaderOfTheOutputTakeNoBenchTime() throws Exception {
        Process blemu = Run.process("exec", "bash", "-c", "echo; read -t 40 word; timeout 60 seq 100000; echo $word $?")
                .start();
        assertThat(blemu.getInputStream().read()).isEqualTo('\n');
        await().pollDelay(Duration.ofMillis(300)).until(blemu::isAlive);
        try (OutputStream in = blemu.getOutputStream()) {
            in.write("late\n".getBytes(StandardCharsets.UTF_8));
        }
        await().pollDelay(Duration.ofMillis(300)).until(blemu::isAlive);
        assertThat(Stage.finish(blemu).out()).endsWith("100000\nlate 0\n");
    }

    @Test
    void aProgramThatOpensNoDeviceGetsAWarning() throws IOException {
        assertThat(STAGE.shell("i2cget -y 2 0x2c 3").err()).isEqualTo(Stage.UNUSED);
    }

    @Test
    void aClaimedAddressNeedsForce() throws IOException {
        assertThat(STAGE.shell(
                                "i2cget -y 1 0x2c 3; i2cget -f -y 1 0x2c 3; i2cdetect -y 1 0x2c 0x2c",
                                "--quirk",
                                "address-busy")
                        .out())
                .containsSubsequence("Device or resource busy", "0x80", "UU");
    }

    @Test
    void aLineThatRevertsTurnsTheLightOffAgain() throws IOException {
        String program = "cd /sys/class/gpio; echo 0 >export; echo high >gpio0/direction; echo 0 >unexport; sleep 1";
        String lit = STAGE.write("lit.blemu", "board max8595x\nexpect get light > 50%\n");
        assertThat(STAGE.shell(program, "--script", lit).status()).isZero();
        assertThat(STAGE.shell(program, "--script", lit, "--quirk", "gpio-reverts")
                        .status())
                .isEqualTo(1);
    }

    @Test
    void aNewPwmChannelIsLockedForAMoment() throws IOException {
        assertThat(STAGE.shell(
                                "cd /sys/class/pwm/pwmchip0; echo 0 >export; echo 100000 >pwm0/period; sleep 0.1; echo 100000 >pwm0/period; cat pwm0/period",
                                "--quirk",
                                "pwm-export-delay")
                        .out())
                .hasLineCount(2)
                .endsWith("Permission denied\n100000\n");
    }

    @ParameterizedTest
    @MethodSource("dev.blemu.cli.exec.Stage#ways")
    void gdbStopsTheProgramAndLetsItGoOn(String way) throws IOException {
        Tools.need("gdb");
        assertThat(STAGE.shell(
                                "gdb -q -batch -ex 'break send_bytes if count == 1' -ex run -ex 'print *bytes' -ex continue ./fade",
                                "--intercept",
                                way)
                        .out())
                .containsSubsequence("$1 = 2", "fault 8 after 5 s", "exited normally");
    }

    @Test
    void straceShowsTheCallsWithTheirResults() throws IOException {
        Tools.need("strace");
        Stage.needSupervisor();
        assertThat(STAGE.shell("strace ./fade", "--intercept", "syscall").out())
                .containsSubsequence("\"/dev/i2c-1\", O_RDWR)", "clock_nanosleep(", "fault 8 after 5 s");
    }

    @ParameterizedTest
    @MethodSource("dev.blemu.cli.exec.Stage#ways")
    void addressSanitizerFindsALeak(String way) throws IOException {
        String leak = STAGE.write(
                "leak.c",
                "#include <stdlib.h>\nvoid *volatile lost;\n__attribute__((constructor)) static void leak(void) { for (int i = 0; i < 9; i++) lost = malloc(9); }\n");
        STAGE.compile("leaky", "-fsanitize=address", Stage.TESTS.resolve("runtimes/fade.c"), leak);
        assertThat(STAGE.shell("./leaky; i2cget -y 1 0x2c 0", "--intercept", way)
                        .out())
                .containsSubsequence("LeakSanitizer: detected memory leaks", "0xfa");
    }
}
