package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.blemu.client.Blemu;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks {@code --vcd} with the programs that read its files. */
class WaveformsTest {
    private static final String DIMMED = "write brightness 0x40\nwrite control 0x05\nwait 60ms\n";

    @TempDir
    Path folder;

    private Path trace(String commands) {
        Path file = folder.resolve("run.vcd");
        Run run = Run.with(Map.of(), commands, "shell", "--vcd", file.toString());
        assertThat(run.status()).as(run.err()).isZero();
        return file;
    }

    private static List<String> tool(String program, String... args) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(Stream.concat(Stream.of(Tools.need(program)), Stream.of(args))
                        .toList())
                .redirectErrorStream(true)
                .start();
        List<String> lines = process.inputReader(StandardCharsets.UTF_8).lines().toList();
        assertThat(process.waitFor()).as(String.join("\n", lines)).isZero();
        return lines;
    }

    private static List<String> decode(Path file, String decoder, String annotations)
            throws IOException, InterruptedException {
        return tool("sigrok-cli", "-I", "vcd", "-i", file.toString(), "-P", decoder, "-A", annotations).stream()
                .map(line -> line.replaceFirst("^\\w+-1: ", ""))
                .toList();
    }

    private static List<String> transfers(Path file) throws IOException, InterruptedException {
        String all = decode(
                        file,
                        "i2c:scl=SCL:sda=SDA",
                        "i2c=start:repeat-start:stop:ack:nack:address-read:address-write:data-read:data-write")
                .stream()
                .filter(line -> !line.equals("Read") && !line.equals("Write"))
                .map(line -> line.replace("Address read: ", "r@")
                        .replace("Address write: ", "w@")
                        .replaceFirst("Data \\w+: ", ""))
                .collect(Collectors.joining(" "));
        return List.of(all.split("(?<=Stop) ", -1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"100kHz", "400kHz"})
    void sigrokReadsBackExactlyTheTransfersMade(String speed) throws Exception {
        Path file = trace("set bus-speed " + speed + "\n" + """
                write control 0x05
                read id
                expect read 0x07 == data-nack
                expect read id --address 0x2d == address-nack
                inject clock-stretch by=1ms count=1
                write brightness 0xA5
                inject read-corrupt mask=0x01 count=1
                read brightness
                inject data-nack byte=1 count=1
                expect write brightness 0x11 == data-nack
                reset
                transfer w1@0x2c 0x03 r2
                """);
        assertThat(transfers(file))
                .containsExactly(
                        "Start w@2C ACK 01 ACK 05 ACK Stop",
                        "Start w@2C ACK 03 ACK Start repeat r@2C ACK 80 NACK Stop",
                        "Start w@2C ACK 07 NACK Stop",
                        "Start w@2D NACK Stop",
                        "Start w@2C ACK 00 ACK A5 ACK Stop",
                        "Start w@2C ACK 00 ACK Start repeat r@2C ACK A4 NACK Stop",
                        "Start w@2C ACK 00 ACK 11 NACK Stop",
                        "Start w@2C ACK 03 ACK Start repeat r@2C ACK 80 ACK FF NACK Stop");
    }

    @Test
    void sigrokMeasuresTheDutyAndFrequencyThatWereSet() throws Exception {
        Path file = trace(DIMMED + "set PWMI pwm 12.5kHz 33.3%\nwait 1ms\n");
        // The board's FSET resistor, 464k, is the data sheet's for 200 Hz.
        assertMeasured(file, "DPWM", 0x40 / 255.0, 200);
        assertMeasured(file, "PWMI", 0.333, 12_500);
    }

    private static void assertMeasured(Path file, String wire, double duty, double hertz) throws Exception {
        List<String> lines = decode(file, "pwm:data=" + wire, "pwm=duty-cycle:period");
        assertThat(lines).hasSizeGreaterThan(16);
        // The first period begins with soft-start.
        for (String line : lines.subList(2, lines.size())) {
            if (line.endsWith("%")) {
                assertThat(Values.quantity(line, Unit.RATIO)).isCloseTo(duty, within(0.002));
            } else {
                assertThat(1 / Values.quantity(line, Unit.SECOND)).isCloseTo(hertz, withinPercentage(0.5));
            }
        }
    }

    @Test
    void gtkwaveConvertsTheFileWithItsWiresAndReals() throws Exception {
        String fst = folder.resolve("run.fst").toString();
        assertThat(tool("vcd2fst", trace(DIMMED).toString(), fst)).isEmpty();
        List<String> back = tool("fst2vcd", fst);
        assertThat(back).anyMatch(line -> line.matches("\\$var wire 1 \\S+ SCL \\$end"));
        String code = back.stream()
                .filter(line -> line.endsWith(" duty $end"))
                .findFirst()
                .orElseThrow()
                .split(" ", -1)[3];
        assertThat(back).contains("r0.25098 " + code);
    }

    @Test
    void aStoppedServerLeavesAWholeFile() throws Exception {
        Path file = folder.resolve("run.vcd");
        try (CapturedServer server = new CapturedServer("--clock", "manual", "--vcd", file.toString());
                Blemu client = server.connect()) {
            client.device(0x2C).writeByteData(0x01, 0x05);
            assertThat(server.stop()).isZero();
        }
        assertThat(file).content().endsWith("\n#291\n");
        assertThat(transfers(file)).containsExactly("Start w@2C ACK 01 ACK 05 ACK Stop");
    }

    @Test
    void eachScriptOfASuiteGetsFilesOfItsOwn() throws IOException {
        Files.writeString(folder.resolve("a.blemu"), "expect read id == 0x80\n");
        Files.writeString(folder.resolve("b.blemu"), "board max17061-4x10\nexpect read id == 0x81\n");
        Path out = folder.resolve("out");
        assertThat(Run.of("test", folder.toString(), "--vcd", out + "/run.vcd", "--record", out + "/run.jsonl")
                        .status())
                .isOne();
        try (Stream<Path> files = Files.list(out)) {
            List<Path> all = files.sorted().toList();
            assertThat(all)
                    .map(file -> file.toString().replaceFirst(".*/run-.*-", ""))
                    .containsExactly("a.jsonl", "a.vcd", "b.jsonl", "b.vcd");
            assertThat(Run.of("replay", all.get(2).toString()).out()).startsWith("replayed 2 inputs");
        }
    }

    @Test
    void eachSettingOfTheMatrixGetsAFileOfItsOwn() throws IOException {
        Path script = Files.writeString(folder.resolve("a.blemu"), "expect read id == 0x80\n");
        assertThat(Run.of("test", script.toString(), "--matrix", "--record", folder + "/run.jsonl")
                        .status())
                .isZero();
        assertThat(folder.resolve("run.jsonl")).content().contains("\"corner\":\"typ\"");
        assertThat(folder.resolve("run-corner=max.jsonl")).content().contains("\"corner\":\"max\"");
    }

    @Test
    void sigrokMeasuresPwmOnAPinDrivenChipToo() throws Exception {
        assertMeasured(trace("board max8595x\nset CTRL pwm 20kHz 60% 1.5V\nwait 1ms\n"), "CTRL-logic", 0.6, 20_000);
    }

    @Test
    void aShellNumbersTheFilesOfLaterBenches() {
        Path file = trace("board max17061-4x10\nread id\ncorner max\nread id\n");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("run.vcd", "run-2.vcd");
        assertThat(file).content().contains("#391\n");
    }

    @Test
    void filesThatCannotBeHadAreRefusedAndNothingIsLost() throws IOException {
        String old = Files.writeString(folder.resolve("old.vcd"), "kept").toString();
        Map.of(
                        List.of("--record", folder.toString()), "is a directory",
                        List.of("--record", old), "the same file",
                        List.of("--connect", "127.0.0.1:1"), "give it to 'blemu serve'")
                .forEach((options, reason) -> {
                    Run run = Run.of("shell", "--vcd", old, options.get(0), options.get(1));
                    assertThat(run.status()).isEqualTo(2);
                    assertThat(run.err()).contains(reason).hasLineCount(1);
                });
        assertThat(Path.of(old)).hasContent("kept");
    }

    @Test
    void aFullDiskEndsTheFileButNotTheRun() {
        assumeTrue(Files.exists(Path.of("/dev/full")));
        Run run = Run.with(Map.of(), "read id\n", "shell", "--vcd", "/dev/full");
        assertThat(run.out()).isEqualTo("0x80\n");
        assertThat(run.err()).contains("ends early").hasLineCount(1);
    }
}
