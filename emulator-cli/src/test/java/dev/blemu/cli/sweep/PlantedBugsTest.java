package dev.blemu.cli.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.Run;
import dev.blemu.cli.exec.Stage;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A careful driver with one bug at a time. */
class PlantedBugsTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    private static String driver;

    @BeforeAll
    static void compile() throws IOException {
        driver = STAGE.compile("planted", Run.ROOT.resolve("emulator-cli/src/test/c/planted.c"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    none          | address-nack,write-lost |
    last-pass     | address-nack | the result of `write brightness` is ignored
    last-pass-up  | address-nack | the program crashes when `write brightness` fails
    first-pass    | address-nack | the program crashes when `write brightness` fails
    second-pass   | address-nack | the program crashes when `write brightness` fails
    between-loops | address-nack | the program crashes when `write brightness` fails
    gives-up      | address-nack | a failed `write control` is noticed, but neither made good nor reported
    no-read-back  | write-lost   | a lost or damaged `write brightness` goes unnoticed
    one-flag      | led-open     | the fault register shows a fault, and the program ignores it
    """)
    void theSampleFindsAllThatEveryFinds(String bug, String faults, String cause) {
        Run sampled = Run.of("sweep", "--json", "-j", "2", "--timeout", "50s", "--fault", faults, "--", driver, bug);
        Run every = Run.of(
                "sweep", "--json", "-j", "2", "--timeout", "50s", "--fault", faults, "--every", "--", driver, bug);

        assertThat(causes(sampled))
                .isEqualTo(causes(every))
                .isEqualTo(Stream.ofNullable(cause).toList());
        assertThat(every.out()).contains("\"leftOut\":0");
        assertThat(sampled.out().contains("\"leftOut\":0")).isEqualTo(faults.equals("led-open"));
    }

    private static List<String> causes(Run run) {
        return SweepTest.objects(run, "findings").stream()
                .map(finding -> finding.text("cause"))
                .toList();
    }
}
