package dev.blemu.cli.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.Run;
import dev.blemu.cli.exec.Stage;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.w3c.dom.Element;

class SweepTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    private static String careful;
    private static String naive;

    @BeforeAll
    static void compile() throws IOException {
        careful = STAGE.compile("careful", "-O2", "-D_FORTIFY_SOURCE=2", Run.ROOT.resolve("examples/c/careful.c"));
        naive = STAGE.compile("it's naive", Run.ROOT.resolve("examples/c/naive.c"));
    }

    @Test
    @Timeout(180)
    void theCarefulDriverPasses() {
        Run run = sweep("-j", "2", "--timeout", "50s", "--", careful);

        assertThat(run.status()).as(run.out() + run.err()).isZero();
        assertThat(run.out()).matches("\\d{3} runs: \\d{3} recovered, \\d+ reported, 0 crash, 0 hang, 0 silent\n");
    }

    @Test
    void theNaiveDriversIgnoredErrorsAreFoundAndCanBeReproduced() throws Exception {
        Run run = sweep(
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
        assertThat(run.err()).contains("failed");
        assertThat(run.out())
                .containsPattern("silent +address-nack +transfer 1: write control .*control is 0x00, not 0x05")
                .containsPattern("silent +write-lost +transfer 4: .*brightness is 0x85, not 0xC8")
                .containsPattern("silent +led-open +state running +fault is 0x18, not 0x08")
                .doesNotContain("transfer 2:", "transfer 3:");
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
    void crashesAndHangsAreToldFromReportedErrors() {
        Tools.need("i2cget");
        Run run = sweep("--json", "--fault", "address-nack", "--", "sh", "-c", """
                i2cget -y 1 0x2c 0 || exit 1
                i2cget -y 1 0x2c 1 || kill -s ABRT $$
                i2cget -y 1 0x2c 2 || sleep infinity
                i2cget -y 1 0x2c 3 || true
                """);

        List<Fields> runs = Fields.from(Json.parse(run.out().getBytes(StandardCharsets.UTF_8)))
                .objects("runs");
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
                .contains("nothing that read-corrupt could strike");
    }

    @Test
    void theExampleScriptCatchesTheNaiveDriverOnly() throws IOException {
        String script = Run.ROOT.resolve("examples/c/open-string.blemu").toString();

        assertThat(STAGE.shell("./careful", "--script", script))
                .isEqualTo(new Run(1, "careful: the backlight has a fault (status 0x18)\n", ""));
        assertThat(STAGE.shell("./it*", "--script", script).err()).contains("expected 0x04");
    }

    private static Run sweep(String... arguments) {
        return STAGE.blemu("sweep", List.of(arguments));
    }
}
