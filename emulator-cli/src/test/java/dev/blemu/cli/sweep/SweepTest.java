package dev.blemu.cli.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.blemu.cli.Run;
import dev.blemu.cli.exec.Stage;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;

class SweepTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    private static String careful;
    private static String naive;

    @BeforeAll
    static void compile() throws IOException {
        careful = STAGE.compile("careful", "-O2", "-D_FORTIFY_SOURCE=2", Run.ROOT.resolve("examples/c/careful.c"));
        naive = STAGE.compile("it's naive", "-g", Run.ROOT.resolve("examples/c/naive.c"));
    }

    @Test
    @Timeout(180)
    void theCarefulDriverPasses() {
        Run run = sweep("-j", "2", "--timeout", "50s", "--", careful);

        assertThat(run.status()).as(run.out() + run.err()).isZero();
        assertThat(run.out())
                .matches("(.*left out.*\n)?\\d{3} runs: \\d{3} recovered, \\d+ reported, 0 crash, 0 hang, 0 silent\n");
    }

    @Test
    void theNaiveDriversIgnoredErrorsAreFoundAndCanBeReproduced() throws Exception {
        Run run = sweep(
                "-v",
                "--timeout",
                "50s",
                "--seed",
                "0",
                "--junit",
                STAGE.file("report.xml").toString(),
                "--",
                naive,
                "200");

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).containsPattern("failed, about \\d+ s left");
        assertThat(run.out())
                .containsPattern("silent +address-nack +transfer 1: write control .*control is 0x00, not 0x05")
                .containsPattern("silent +write-lost +transfer 4: .*brightness is 0x85, not 0xC8")
                .containsPattern("silent +led-open +state running +fault is 0x18, not 0x08")
                .doesNotContainPattern("silent .*transfer [23]:");
        Element suites = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(STAGE.file("report.xml").toFile())
                .getDocumentElement();
        assertThat(run.out())
                .contains(suites.getAttribute("tests") + " runs", suites.getAttribute("failures") + " silent");

        String command = run.out()
                .lines()
                .filter(line -> line.contains("write-lost skip=3"))
                .findFirst()
                .orElseThrow();
        List<String> words = Stage.finish(new ProcessBuilder("sh", "-c", "printf '%s\\n' " + command).start())
                .out()
                .lines()
                .toList();
        assertThat(words)
                .containsExactly(
                        "blemu", "exec", "--seed", "0", "--inject", "write-lost skip=3 count=1", "--", naive, "200");
        String script = STAGE.write("lost.blemu", "expect read brightness == 0x85\n");
        assertThat(STAGE.shell("\"$PWD\"/it* 200", "--script", script, words.get(4), words.get(5))
                        .status())
                .isZero();
    }

    @Test
    void findingsNameTheCauseAndTheLine() throws Exception {
        Tools.need("gdb");
        Run run = Run.of(
                "sweep",
                "--json",
                "-j",
                "2",
                "--timeout",
                "50s",
                "--junit",
                STAGE.file("lines.xml").toString(),
                "--",
                naive,
                "200");

        assertThat(objects(run, "findings"))
                .map(finding -> finding.text("cause") + " "
                        + finding.optionalText("source").orElse("").replaceFirst(".*/", ""))
                .containsExactly(
                        "the fault register is never read after start-up ",
                        "the result of `write control` is ignored naive.c:27",
                        "the result of `write brightness` is ignored naive.c:29",
                        "a lost or damaged `write control` goes unnoticed naive.c:27",
                        "a lost or damaged `write brightness` goes unnoticed naive.c:29");
        assertThat(Files.readString(STAGE.file("lines.xml")))
                .containsPattern("<testcase name=\"write-lost skip=3[^>]*naive.c\" line=\"29\"");
    }

    @Test
    void aScriptsOwnTransfersAreNotSwept() throws IOException {
        String script = STAGE.write(
                "reads.blemu", "wait 5ms\nexpect read id == 0x80\nexpect read fault == 0x08 within 50ms\nwait exit\n");
        Run run = sweep("--script", script, "--fault", "address-nack", "--every", "-v", "--", naive, "200");

        assertThat(run.out())
                .doesNotContain("read id", "read fault")
                .contains("the result of `write control` is ignored", "4 runs: ");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "fades | --until 300ms | 0 | 0 silent",
                "stalls | --until 300ms | 1 | it makes no transfer after that one",
                "insists | --timeout 3s --lasting | 1 | hang: the program hangs when `write control` fails",
                "panics | --seed 0 | 1 | exit status 2, after runtime error: index out of range"
            })
    void whatAProgramDoesAfterAFailureDecides(String habit, String options, int status, String said)
            throws IOException {
        String program = STAGE.compile("habits", Run.ROOT.resolve("emulator-cli/src/test/c/habits.c"));
        Run run = sweep((options + " --fault address-nack -- " + program + " " + habit).split(" ", -1));

        assertThat(run.status()).as(run.out() + run.err()).isEqualTo(status);
        assertThat(run.out()).contains(said);
    }

    @Test
    void withoutGdbTheFindingsHaveNoLinesAndSaySo() {
        Run run = Run.with(Map.of("PATH", "/nowhere"), "", "sweep", "--fault", "write-lost", "--", naive);

        assertThat(run.out())
                .contains(
                        "silent: a lost or damaged `write control` goes unnoticed\n    shown by write-lost (1 run)\n");
        assertThat(run.err()).contains("install gdb");
    }

    @Test
    void shardsShareTheRunsBetweenThem() {
        List<String> shared = Stream.of("1/3", "2/3", "3/3")
                .flatMap(shard ->
                        objects(sweep("--json", "--fault", "write-lost", "--shard", shard, "--", naive), "runs")
                                .stream())
                .map(each -> each.text("fault"))
                .toList();

        assertThat(shared)
                .containsExactlyInAnyOrder(
                        "write-lost skip=0 count=1",
                        "write-lost skip=1 count=1",
                        "write-lost skip=2 count=1",
                        "write-lost skip=3 count=1");
        assertThat(sweep("--fault", "write-lost", "--shard", "5/5", "--", naive).err())
                .contains("shard 5/5 is empty");
    }

    @ParameterizedTest
    @CsvSource({
        "exit 146, reported, exit status 146",
        "exit 135, reported, exit status 135",
        "sh -c 'kill -s SEGV $$'; exit $?, crash, killed by SIGSEGV"
    })
    void aStatusIsNotTakenForASignal(String onError, String result, String detail) {
        Tools.need("i2cget");
        assumeTrue(
                (Run.hasSupervisor() && System.getenv("BLEMU_INTERCEPT") == null) || !onError.equals("exit 135"),
                "the library cannot tell how a child has ended");
        Run run = sweep(
                "--json", "--fault", "address-nack", "--", "sh", "-c", "i2cget -y 1 0x2c 0 || { " + onError + "; }");

        assertThat(objects(run, "runs"))
                .map(each -> each.text("result") + ": " + each.text("detail"))
                .containsExactly(result + ": " + detail);
    }

    @Test
    void crashesAndHangsAreToldFromReportedErrors() {
        Tools.need("i2cget");
        Run run = sweep("--json", "--fault", "address-nack", "--", "sh", "-c", """
                i2cget -y 1 0x2c 0 || exit 1
                i2cget -y 1 0x2c 1 || kill -s ABRT $$
                i2cget -y 1 0x2c 2 || sleep infinity
                i2cget -y 1 0x2c 3 || true
                """);

        List<Fields> runs = objects(run, "runs");
        assertThat(runs).map(each -> each.text("result")).containsExactly("reported", "crash", "hang", "recovered");
        assertThat(runs.get(1).text("detail")).isEqualTo("killed by SIGABRT");
        assertThat(runs.get(2).text("command")).contains("--timeout");
    }

    @Test
    void aProgramThatCannotBeSweptIsNotPassed() {
        assertThat(sweep("--", "sh", "-c", "echo oops; exit 3"))
                .isEqualTo(new Run(1, "", "blemu: the program fails even without a fault: exit status 3\n  oops\n"));
        assertThat(sweep("--bus", "2", "--", naive)).extracting(Run::status).isEqualTo(2);
        assertThat(sweep("--fault", "read-corrupt", "--", naive).err())
                .contains("no fault of the kind read-corrupt can strike");
    }

    @Test
    void theExampleScriptCatchesTheNaiveDriverOnly() throws IOException {
        String script = Run.ROOT.resolve("examples/c/open-string.blemu").toString();

        assertThat(STAGE.shell("./careful", "--script", script))
                .isEqualTo(new Run(1, "careful: the backlight has a fault (status 0x18)\n", ""));
        assertThat(STAGE.shell("./it*", "--script", script).err()).contains("expected 0x04");
    }

    static List<Fields> objects(Run run, String key) {
        return Fields.from(Json.parse(run.out().getBytes(StandardCharsets.UTF_8)))
                .objects(key);
    }

    private static Run sweep(String... arguments) {
        return STAGE.blemu("sweep", List.of(arguments));
    }
}
