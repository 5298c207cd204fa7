package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The runner: finding, sharing out and reporting on scripts. */
class TestCommandTest {
    private static final String PASSES = "expect read id == 0x80";

    private Scripts scripts;
    private Path report;

    @BeforeEach
    void folder(@TempDir Path folder) {
        scripts = new Scripts(folder);
        report = folder.resolve("reports/out.xml");
    }

    @Test
    void theExamplesPass() throws Exception {
        Run run = Run.of("test", Run.ROOT.resolve("examples/scripts").toString(), "--junit", report.toString());
        assertThat(run.status()).as(run.out()).isZero();
        assertThat(
                        xml(
                                "count(//testcase[contains(@name, 'overcurrent.blemu')]) > 0 and count(//failure | //error) = 0"))
                .isEqualTo("true");
    }

    @Test
    void withOneValueChangedTheXmlNamesTheLine() throws Exception {
        scripts.write("good", PASSES);

        Run run = scripts.play(
                Files.readString(Scripts.FIXTURES.resolve("format-1.blemu")).replace("0x18", "0x38"),
                "--junit",
                report.toString());
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).endsWith("1 passed, 1 failed\n");
        assertThat(xml("concat(//testsuite/@tests, ' ', //testsuite/@failures, ' ', //testcase[failure]/@line)"))
                .isEqualTo("2 1 6");
        assertThat(xml("//failure/@message")).endsWith("a.blemu:6: expect read fault == 0x38");
        assertThat(xml("//failure")).contains("actual   0x18");
    }

    @Test
    void hostileTextStaysTextInTheXml() throws Exception {
        scripts.write("<b a=\"1\">&'", "expect read id < 1 # ]]></failure><x/> &amp \u001b[2J \uFFFF 💡");
        scripts.play("</error>\u0001", "--junit", report.toString());
        assertThat(xml("//testcase[failure]/@name")).endsWith("<b a=\"1\">&'.blemu");
        assertThat(xml("//failure")).contains("]]></failure><x/> &amp \\u001b[2J \\uffff 💡");
        assertThat(xml("concat(count(//x), count(//error), //testsuite/@errors)"))
                .isEqualTo("011");
    }

    @Test
    void nothingToTestIsNotAPass() throws IOException {
        assertThat(scripts.test())
                .satisfies(run -> assertThat(run.err()).contains("no .blemu script"))
                .extracting(Run::status)
                .isEqualTo(2);
        for (String script : List.of("", "read id", "repeat 0;" + PASSES + ";end")) {
            assertThat(scripts.play(script))
                    .satisfies(run -> assertThat(run.out()).contains("has no 'expect'"))
                    .extracting(Run::status)
                    .isEqualTo(2);
        }
    }

    @Test
    void eachScriptHasItsOwnBenchAndAHelperIsNoTest() throws IOException {
        scripts.write("lib/dim", "write brightness 1");
        scripts.write("b", "expect read brightness == 0xFF");
        assertThat(scripts.play("include lib/dim.blemu;expect read brightness == 1", "-j", "1")
                        .out())
                .endsWith("\n2 passed, 0 failed\n");
    }

    @Test
    void shardsTogetherRunEachScriptOnce() throws IOException {
        List<String> names = List.of("a", "b", "c/d", "c/e", "f");
        for (String name : names) {
            scripts.write(name, PASSES);
        }
        assertThat(Stream.of("1/3", "2/3", "3/3")
                        .flatMap(shard -> scripts.test("--shard", shard).out().lines())
                        .filter(line -> line.startsWith("PASS"))
                        .map(line -> line.substring(6, line.indexOf('.'))))
                .containsExactlyInAnyOrderElementsOf(names);
        assertThat(scripts.test("--shard", "6/6").err()).contains("shard 6/6 is empty");
    }

    @ParameterizedTest
    @CsvSource({
        "--shard, 0/2, is not I/N",
        "--shard, 3/2, is not I/N",
        "--jobs, 0, allowed: 1 to 256",
        "--junit, ., it is a folder",
        "--bench, default, needs --connect",
        "-v, gone.blemu, no such file"
    })
    void aBadOptionStopsTheRunBeforeItStarts(String option, String value, String reason) throws IOException {
        Run run = scripts.play(PASSES, option, value);
        assertThat(run.err()).contains(reason).hasLineCount(1);
        assertThat(List.of(run.status(), run.out())).containsExactly(2, "");
    }

    @Test
    void warningsAreReportedOnceAndFailOnlyUnderStrict() throws Exception {
        Run lenient = scripts.play(PASSES + ";repeat 100;write control 0x80;end");
        assertThat(lenient.status()).isZero();
        assertThat(lenient.out()).containsOnlyOnce("[reserved-bits]").contains("a.blemu:3: at 480 us (x100)");
        assertThat(scripts.test("--strict", "--junit", report.toString()).status())
                .isEqualTo(1);
        assertThat(xml("concat(//testcase/@line, //failure/@message)"))
                .startsWith("3--strict")
                .contains("[reserved-bits]");
        assertThat(scripts.play(PASSES, "--strict").status()).isZero();
    }

    @Test
    void theMatrixNamesEachSettingThatBreaksAScript() throws IOException {
        Run run = scripts.play(
                "write control 5;wait 10ms;expect get string1.current >= 25mA;expect read 7 == data-nack", "--matrix");
        assertThat(run.out().lines().filter(line -> line.startsWith("FAIL")))
                .containsExactlyInAnyOrder("FAIL  a.blemu [corner=min]", "FAIL  a.blemu [unknown-register=ack]");
        assertThat(run.out()).endsWith("9 passed, 2 failed\n");
        assertThat(run.status()).isEqualTo(1);
    }

    @Test
    void whatAScriptPinsOutranksTheMatrixAndTheOptions() throws IOException {
        Run run = scripts.play(
                "corner max;reading unknown-register=ack;write control 5;wait 10ms;expect get string1.current == 25.5mA;expect read 7 == 0xFF",
                "--matrix",
                "--corner",
                "min");
        assertThat(run.out()).endsWith("8 passed, 0 failed\n");
    }

    @Test
    void jsonIsOneDocument() throws IOException {
        assertThat(scripts.play("expect read id == 0", "--json").out())
                .startsWith("{\"passed\":0,\"failed\":1,\"errors\":0,")
                .contains("\"verdict\":\"fail\"", "\"line\":1")
                .hasLineCount(1);
    }

    @Test
    void connectMakesBenchesOnARunningServerOrPlaysOnANamedOne() throws IOException {
        try (Server server = new Server("127.0.0.1", 0, Messages.bench("clock", "manual"), Optional.empty())) {
            String address = Server.hostAndPort(server.address());
            assertThat(scripts.play("write brightness 1;" + PASSES, "--connect", address)
                            .status())
                    .isZero();
            assertThat(Run.of("read", "brightness", "--connect", address).out()).isEqualTo("0xFF\n");
            assertThat(scripts.test("--connect", address, "--bench", "default").status())
                    .isZero();
            assertThat(Run.of("read", "brightness", "--connect", address).out()).isEqualTo("0x01\n");

            assertThat(scripts.play("corner max;" + PASSES, "--connect", address, "--bench", "default")
                            .out())
                    .contains("corner max is wanted, but the bench default has typ");
            assertThat(scripts.play(
                                    "write brightness 2;expect get vot == 1",
                                    "--connect",
                                    address,
                                    "--bench",
                                    "default")
                            .status())
                    .isEqualTo(2);
            assertThat(Run.of("read", "brightness", "--connect", address).out()).isEqualTo("0x01\n");
        }
    }

    private String xml(String path) throws Exception {
        return XPathFactory.newInstance()
                .newXPath()
                .evaluate(
                        path,
                        DocumentBuilderFactory.newInstance()
                                .newDocumentBuilder()
                                .parse(report.toFile()));
    }
}
