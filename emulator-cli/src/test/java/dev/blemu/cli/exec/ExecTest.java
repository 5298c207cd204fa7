package dev.blemu.cli.exec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.Run;
import dev.blemu.server.Server;
import dev.blemu.testing.Tools;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExecTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    @BeforeAll
    static void needTools() {
        Tools.need("i2cget");
    }

    @Test
    void argumentsStreamsSignalsTheLocaleAndTheStatusArePassedOn() throws IOException {
        ProcessBuilder builder = Run.process("exec", "sh", "-c", """
                trap 'echo usr1' USR1
                trap 'echo "$1|$2|$LC_ALL|${BLEMU_CALLER_LC_ALL-unset}" >&2; exit 42' TERM
                read line; echo "$line"
                while :; do read line; done
                """, "sh", "--board", "two words");
        builder.environment()
                .putAll(Map.of(
                        "LC_ALL",
                        "C.UTF-8",
                        "BLEMU_CALLER_LC_ALL",
                        "POSIX",
                        "TMPDIR",
                        Files.createDirectory(STAGE.file("a b:c")).toString()));
        Process process = builder.start();
        BufferedReader out = process.inputReader(StandardCharsets.UTF_8);
        process.getOutputStream().write("typed\n".getBytes(StandardCharsets.UTF_8));
        process.getOutputStream().flush();

        assertThat(out.readLine()).isEqualTo("typed");
        Stage.finish(new ProcessBuilder("sh", "-c", "kill -s USR1 " + process.pid()).start());
        assertThat(out.readLine()).isEqualTo("usr1");
        process.toHandle().destroy();

        assertThat(Stage.finish(process)).isEqualTo(new Run(42, "", "--board|two words|POSIX|unset\n" + Stage.UNUSED));
    }

    @Test
    void aMinuteOfSleepsInTwoProcessesGivesTheSameTranscriptEachTime() throws IOException {
        List<String> transcripts = new ArrayList<>();
        for (String name : List.of("first", "second")) {
            // The stage's time limit is below the minute that real sleeps would take.
            Run run = STAGE.shell("""
                    i2cset -y 1 0x2c 1 5
                    (for poll in 1 2 3 4 5 6; do sleep 7; i2cget -y 1 0x2c 0; done) &
                    for level in 1 2 3 4 5 6 7 8 9 10 11 12; do sleep 5; i2cset -y 1 0x2c 0 $level; done
                    """, "--transcript", STAGE.file(name).toString());
            assertThat(run).isEqualTo(new Run(0, "0x01\n0x02\n0x04\n0x05\n0x06\n0x08\n", ""));
            transcripts.add(Files.readString(STAGE.file(name)));
        }

        assertThat(transcripts.get(0))
                .isEqualTo(transcripts.get(1))
                .containsPattern("6000\\d\\.\\d+ ms +transfer +write brightness 0x0C");
    }

    @Test
    void aScriptActsAtItsBenchTimeInTheMiddleOfASleepAndExpectsAfterwards() throws IOException {
        String script = STAGE.write("beside.blemu", """
                write control 0x05
                repeat 2
                    wait 10 s
                end
                inject led-open string=3
                wait 1h
                set ambient 30C
                expect read brightness == 0x11
                """);

        Run run = STAGE.shell(
                "sleep 19.9; i2cget -y 1 0x2c 2; sleep 0.2; i2cget -y 1 0x2c 2; i2cset -y 1 0x2c 0 0x11",
                "--script",
                script,
                "--transcript",
                STAGE.file("log").toString());

        assertThat(run).isEqualTo(new Run(0, "0x08\n0x18\n", ""));
        assertThat(Files.readString(STAGE.file("log")))
                .containsPattern("20000.290 ms +fault")
                .containsPattern("3620000.290 ms +pin");
    }

    @Test
    void aFailedExpectationGivesStatusOneUnlessTheProgramHasItsOwn() throws IOException {
        String script = STAGE.write("fails.blemu", "expect read control == 0x05\n");

        Run run = STAGE.shell("true", "--script", script);

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("fails.blemu:1", "expected 0x05");
        assertThat(STAGE.shell("exit 9", "--script", script).status()).isEqualTo(9);
    }

    @Test
    void aBadScriptStopsTheProgramFromStarting() throws IOException {
        Run run = STAGE.shell(
                "echo started", "--script", STAGE.write("bad.blemu", "wait 1s\ninject led-open string=99\n"));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("bad.blemu:2:");
    }

    @Test
    void theProgramMayCallBlemuWithoutMovingTheBench() throws IOException {
        String blemu =
                Run.process().command().stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
        Path launcher = Path.of(STAGE.write("blemu", "#!/bin/sh\nsleep 0.01\nexec " + blemu + " \"$@\"\n"));
        SessionFolder.allow(launcher, "rwx------");

        Run run = STAGE.shell(
                "./blemu inject address-nack count=1 >/dev/null; i2cget -y 1 0x2c 3; i2cget -y 1 0x2c 3",
                "--transcript",
                STAGE.file("log").toString());

        assertThat(run.out()).isEqualTo("Error: Read failed\n0x80\n");
        assertThat(Files.readAllLines(STAGE.file("log")))
                .isNotEmpty()
                .allMatch(line -> line.strip().startsWith("0."));
    }

    @Test
    void onTheRealtimeClockTheProgramHasTheMachinesClocks() throws IOException {
        Run run = STAGE.shell(
                "sleep 3600 & i2cset -y 1 0x2c 1 5; sleep 0.02; i2cget -y 1 0x2c 2; kill $!; wait $!; echo $?",
                "--clock",
                "realtime");

        assertThat(run.out()).startsWith("0x08\n").endsWith("143\n");
    }

    @Test
    void driverWarningsAreSummedUp() throws IOException {
        Run run = STAGE.shell("i2cset -y 1 0x2c 3 0; i2cset -y 1 0x2c 3 0");

        assertThat(run.status()).isZero();
        assertThat(run.err()).hasLineCount(1).contains("(x2)", "[read-only-write]");
    }

    @Test
    void callsFailOnceTheServerHasGone() throws IOException {
        Tools.need("gpiomon");
        Path fifo = STAGE.file("fifo");
        Stage.finish(new ProcessBuilder("mkfifo", fifo.toString()).start());
        CompletableFuture<Run> run;
        try (Server doomed = Server.onLoopback()) {
            String address = Server.hostAndPort(doomed.address());
            run = CompletableFuture.supplyAsync(() -> Run.with(
                    Map.of("PATH", "/usr/bin:/usr/sbin"),
                    "",
                    "exec",
                    "--connect",
                    address,
                    "--clock",
                    "manual",
                    "--",
                    "sh",
                    "-c",
                    """
                    exec 3<>/dev/i2c-1 >"$0.out" 2>&1
                    gpiomon gpiochip0 0 &
                    sleep 1; echo >"$0"; wait; sleep 0.001; head -c 1 <&3
                    """,
                    fifo.toString()));
            Files.readString(fifo);
        }

        assertThat(run.join().status()).isEqualTo(1);
        assertThat(Files.readAllLines(STAGE.file("fifo.out")))
                .hasSize(2)
                .allMatch(line -> line.endsWith("No such device"));
    }

    @Test
    void aProgramThatOutstaysItsLimitIsKilled() throws IOException {
        Run run = STAGE.shell("while :; do sleep 1; done", "--timeout", "200ms");

        assertThat(run.status()).isEqualTo(124);
        assertThat(run.err()).contains("killed after 200 ms");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            no-such-program                  | 127 | not on the PATH
            /etc/passwd                      | 126 | not executable
            --adapter smbsu true             | 2   | did you mean 'smbus'
            --bus -1 true                    | 2   | --bus
            --quirk adress-busy true         | 2   | did you mean 'address-busy'
            --intercept ptrace true          | 2   | --intercept
            --inject led-opn true            | 2   | did you mean 'led-open'
            --timeout 5V true                | 2   | --timeout
            --script none.blemu true         | 2   | none.blemu
            --bench default --board lt3596 true | 2 | board lt3596 is wanted
            """)
    void badInputGetsOneLine(String arguments, int status, String message) {
        Run run = STAGE.blemu("exec", List.of(arguments.split(" ", -1)));

        assertThat(run.status()).isEqualTo(status);
        assertThat(run.err()).hasLineCount(1).contains(message);
    }

    @Test
    void withoutACompilerTheBuildPassesAndMakesNoLibrary() throws IOException {
        ProcessBuilder build = new ProcessBuilder(
                "sh",
                Run.ROOT.resolve("clients/linux/src/main/build.sh").toString(),
                STAGE.file("none").toString());
        build.environment().put("CC", "no-such-compiler");

        assertThat(Stage.finish(build.start())).isEqualTo(new Run(0, "", ""));
        assertThat(STAGE.file("none")).isEmptyDirectory();
    }
}
