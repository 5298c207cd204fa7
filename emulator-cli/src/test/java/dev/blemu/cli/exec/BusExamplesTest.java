package dev.blemu.cli.exec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.Run;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The examples that drive the bus's wires, and that share it with neighbours. */
class BusExamplesTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    private static final Path EXAMPLES = Run.ROOT.resolve("examples");
    private static final String WIRES =
            EXAMPLES.resolve("boards/bit-banged.yaml").toString();
    private static final String PANELS =
            EXAMPLES.resolve("boards/two-panels.yaml").toString();

    @BeforeAll
    static void compile() throws IOException {
        STAGE.compile("bit-bang", EXAMPLES.resolve("c/bit-bang.c"));
        STAGE.compile("auto-brightness", EXAMPLES.resolve("c/auto-brightness.c"));
    }

    @Test
    void aProgramThatBangsBitsReadsTheIdAndItsRecordingReplays() {
        String recording = STAGE.file("run.jsonl").toString();
        String script = STAGE.file("run.blemu").toString();
        assertThat(Run.of(
                        "exec",
                        "--board",
                        WIRES,
                        "--record",
                        recording,
                        "--transcript",
                        STAGE.file("log").toString(),
                        "sh",
                        "-c",
                        STAGE.file("bit-bang") + " >/dev/null"))
                .isEqualTo(new Run(0, "", ""));
        assertThat(STAGE.file("log")).content().contains("transfer  read id -> 0x80");
        assertThat(Run.of("replay", recording, "--to-script", script).out()).contains("no difference");
        assertThat(Run.of("test", script).status()).isZero();
    }

    @Test
    void itIsWarnedWhenItClocksTooFast() throws IOException {
        Run run = STAGE.shell("./bit-bang 1", "--board", WIRES);
        assertThat(run.out()).isEqualTo("ID 0x80\n");
        assertThat(run.err())
                .contains("[bus-timing] the START Condition Hold Time from SCL was 2 us, and must be at least 4 us");
    }

    @Test
    void itRecoversAStuckBusAndWaitsOutAStretch() throws IOException {
        assertThat(STAGE.shell(
                        "./bit-bang",
                        "--board",
                        WIRES,
                        "--inject",
                        "sda-stuck clocks=5",
                        "--inject",
                        "clock-stretch by=3ms"))
                .isEqualTo(new Run(0, "freed the bus with 5 clocks\nID 0x80\n", ""));
        assertThat(STAGE.shell("./bit-bang", "--board", WIRES, "--inject", "sda-stuck clocks=10")
                        .out())
                .contains("SDA is stuck");
    }

    @Test
    void sweepStrikesItsTransfer() {
        assertThat(STAGE.blemu(
                                "sweep",
                                List.of(
                                        "--board",
                                        WIRES,
                                        "--fault",
                                        "address-nack,data-nack,sda-stuck",
                                        STAGE.file("bit-bang").toString()))
                        .out())
                .contains("3 runs", "3 reported");
    }

    @Test
    void twoPanelsFollowAScriptedSensor() throws IOException {
        Run run = STAGE.shell(
                "./auto-brightness",
                "--script",
                EXAMPLES.resolve("c/auto-brightness.blemu").toString(),
                "--until",
                "4s",
                "--transcript",
                STAGE.file("log").toString());
        assertThat(run).isEqualTo(new Run(0, "", ""));
        assertThat(STAGE.file("log"))
                .content()
                .containsSubsequence("sensor:0x10 = 0xE0", "write left:brightness 0xE0", "write right:brightness 0xE0");
    }

    @Test
    void neighboursShowOnTheBusAndInTheStatusAndFaultsStrikeThem() throws IOException {
        Tools.need("i2cdetect");
        assertThat(STAGE.shell(
                                "i2cdetect -y 1; i2cset -y 1 0x70 2; i2cdetect -y 1 0x2c 0x2c; i2cget -y 1 0x23 0x10; i2cget -y 1 0x23 0x10",
                                "--board",
                                PANELS,
                                "--inject",
                                "read-corrupt address=0x23 mask=1 count=1")
                        .out())
                .containsSubsequence("20: -- -- -- 23 -- -- -- -- -- -- -- -- --", "70: 70", " 2c", "0x41\n0x40\n");
        assertThat(Run.with(
                        Map.of(),
                        "set sensor:0x11 7\nread sensor:0x11\nset mux:control 1\nread left:id\nstatus\nread right:id\n",
                        "shell",
                        "--board",
                        PANELS))
                .satisfies(run -> {
                    assertThat(run.out())
                            .containsSubsequence(
                                    "0x07\n0x80\n",
                                    "MAX17061 at 0x2C on mux:1",
                                    "sensor: registers at 0x23",
                                    "0x10  0x40",
                                    "mux: pca9548 at 0x70",
                                    "control  0x01");
                    assertThat(run.err()).contains("left, which would answer in place of right");
                });
    }

    @Test
    void sweepSeesALostChannelAndANeighboursRegisters() {
        Tools.need("i2cset");
        Run run = STAGE.blemu(
                "sweep",
                List.of(
                        "--board",
                        Run.ROOT.resolve("examples/boards/two-panels.yaml").toString(),
                        "--fault",
                        "write-lost",
                        "--",
                        "sh",
                        "-c",
                        "i2cset -y 1 0x70 1; i2cset -y 1 0x23 7 9"));

        assertThat(run.out()).contains("mux:control is 0x00, not 0x01", "sensor:0x07 is 0x00, not 0x09", "2 silent");
    }

    @Test
    void aFaultOnANamedRegisterStrikesOnlyItsChip() throws IOException {
        STAGE.write("sensor.yaml", "extends: max17061-4x10\ndevices: {sensor: {type: registers, address: 0x23}}\n");
        String one = STAGE.write(
                "one.blemu",
                "board sensor.yaml\ninject write-lost register=control\nwrite sensor:1 0xF0\nexpect get sensor:1 == 0xF0\nwrite control 4\nexpect read control == 0\n");
        String two = STAGE.write(
                "two.blemu",
                "board " + Run.ROOT.resolve("examples/boards/two-panels.yaml")
                        + "\ninject write-lost register=left:control\nexpect faults == 1\n");

        assertThat(Run.of("test", one).out()).contains("1 passed");
        assertThat(Run.of("test", two).out()).contains("cannot tell left from the other chips");
    }
}
