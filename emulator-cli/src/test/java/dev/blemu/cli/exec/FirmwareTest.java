package dev.blemu.cli.exec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.Run;
import dev.blemu.testing.Tools;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code exec --mcu}, on Arduino sketches and on bare firmware. */
class FirmwareTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    @BeforeAll
    static void build() throws IOException {
        Tools.need("node");
        Tools.need("arduino-builder");
        Tools.need(AvrRunner.class.getResource("/blemu-avr/files") != null, "avr8js");
        for (String sketch : List.of("backlight", "dimmer")) {
            Path examples = Run.ROOT.resolve("examples/arduino");
            tool("sh", examples.resolve("build"), examples.resolve(sketch + "/" + sketch + ".ino"), STAGE.file(sketch));
        }
    }

    private static void tool(Object... command) throws IOException {
        Run run = Stage.finish(
                new ProcessBuilder(Stream.of(command).map(String::valueOf).toList())
                        .redirectErrorStream(true)
                        .start());
        assertThat(run.status()).as(run.out()).isZero();
    }

    private static String hex(String sketch) {
        return STAGE.file(sketch + "/" + sketch + ".ino.hex").toString();
    }

    private static Run blemu(String command, String... arguments) throws IOException {
        return Stage.finish(Run.process(Stream.concat(
                                Stream.of(command, "--mcu", "atmega328p", "--timeout", "60s"), Stream.of(arguments))
                        .toArray(String[]::new))
                .redirectInput(new File("/dev/null"))
                .start());
    }

    @Test
    void aSketchReadsTheChipWithWireAndItsRecordingReplays() throws IOException {
        String recording = STAGE.file("run.jsonl").toString();
        String script = STAGE.write(
                "lit.blemu",
                "expect get light > 75% within 50ms\ninject led-open string=1\nwait exit\nexpect read fault == 0x18\n");
        assertThat(blemu("exec", "--until", "150ms", "--script", script, "--record", recording, hex("backlight")))
                .isEqualTo(
                        new Run(0, "ID 0x80\r\nstatus 0x18\r\nabsent chip 0x02\r\nbad register 0x03\r\nfault\r\n", ""));
        assertThat(Run.of("replay", recording).out()).contains("no difference");
        assertThat(blemu("exec", "--until", "50ms", hex("backlight")).out()).startsWith("ID 0x80\r\nstatus 0x08\r\n");
    }

    @Test
    void sweepFindsItsIgnoredErrors() throws IOException {
        Run run = blemu("sweep", "--until", "50ms", "--fault", "address-nack", "-j", "2", hex("backlight"));
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).contains("write brightness", "write control", "--mcu atmega328p", "2 silent");
    }

    @Test
    void aSketchDimsWithAnalogWriteAndSeesFaultByInterrupt() throws IOException {
        String script = STAGE.write(
                "dims.blemu",
                "board lt3596\nwait 645ms\nexpect get string1.current == 50mA +- 3% within 1ms\ninject led-open string=1\nwait exit\n");
        Run run = blemu(
                "exec",
                "--until",
                "700ms",
                "--script",
                script,
                STAGE.file("dimmer/dimmer.ino.elf").toString());
        assertThat(run.err()).isEmpty();
        assertThat(run.out()).matches("FAULT at 6[45]\\d ms\r\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            watchdog         | wait 20ms;always get light > 95%;wait exit
            lost_arbitration | inject arbitration-lost count=1
            recovery         | inject sda-stuck clocks=7
            deep_sleep       | board lt3596;inject led-open string=1 after=20s
            adc              | board analog.yaml;set CTRL 1.25V
            adc_modes        | board lt3596
            serial           | board lt3596
            """)
    void bareFirmwareHaltsWithItsVerdict(String test, String script) throws IOException {
        STAGE.write("analog.yaml", "extends: max8595x\nhost: {mcu: {A0: CTRL}}\n");
        compileBare(test, "atmega328p");
        assertThat(Run.with(
                        System.getenv(),
                        "",
                        "exec",
                        "--mcu",
                        "atmega328p",
                        "--timeout",
                        "60s",
                        "--script",
                        STAGE.write("bare.blemu", script.replace(';', '\n')),
                        STAGE.file(test).toString()))
                .isEqualTo(new Run(42, "", ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    sleeps_while_dimming | atmega328p | 0   | has stopped the PWM on D9
    unpowered            | atmega328p | 0   | writes to the TWI unit while PRR has turned it off
    wild_jump            | atmega328p | 132 | has jumped to 0x6000, where the flash is empty
    no_handler           | atmega328p | 0   | has started again with no reset
    input_capture        | atmega328p | 42  | input capture, which blemu does not have
    input_capture        | atmega88   | 2  | is built for another AVR
    """)
    void whatWouldGoWrongOnABoardIsReported(String test, String chip, int status, String message) throws IOException {
        compileBare(test, chip);
        Run run = Run.with(
                System.getenv(),
                "",
                "exec",
                "--mcu",
                "atmega328p",
                "--timeout",
                "60s",
                "--until",
                "20ms",
                STAGE.file(test).toString());
        assertThat(run.err()).contains(message);
        assertThat(run.status()).isEqualTo(status);
    }

    private static void compileBare(String test, String chip) throws IOException {
        tool(
                "avr-gcc",
                "-mmcu=" + chip,
                "-Os",
                "-Wall",
                "-Wextra",
                "-Werror",
                "-DTEST=" + test,
                "-o",
                STAGE.file(test),
                Run.ROOT.resolve("clients/avr/src/test/c/bare.c"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            :02000000FFCF30;:00000001FF | needs Node.js
            :02000000FFCF31;:00000001FF | bad.hex:1: the line's length or checksum is wrong
            :02000000FFCF30             | has been cut off
            :02800000FFCFB0;:00000001FF | does not fit the atmega328p's 32 KiB of flash
            :00000001FF                 | no code at address 0
            void setup() {}             | takes a HEX or an ELF file
            """)
    void aBadImageOrAMissingNodeGetsOneLine(String lines, String message) throws IOException {
        Path file = Files.writeString(STAGE.file("bad.hex"), lines.replace(";", "\r\n"), StandardCharsets.UTF_16);
        Run run = Run.with(
                Map.of("PATH", STAGE.file("none").toString()), "", "exec", "--mcu", "ATmega328P", file.toString());
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).hasLineCount(1).contains(message);
    }
}
