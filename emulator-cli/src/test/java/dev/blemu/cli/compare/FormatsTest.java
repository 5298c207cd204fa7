package dev.blemu.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.Run;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every format gives the same transfers, or is refused by cause. */
class FormatsTest {
    private static final List<String> FIXTURE = List.of(
            "w2@0x2C 0x00 0x80",
            "w2@0x2C 0x01 0x05",
            "w1@0x23 0x10 r2@0x23 -> 0x40 0x1A",
            "w0@0x50 NACK",
            "w1@0x2C 0x02 r1@0x2C -> 0x08",
            "w1@0x2C 0x00 r1@0x2C -> 0x80");
    private static final String COMMANDS = "write brightness 0x5A\nwait 1ms\nread id\nwait 1ms\nread brightness\n";
    private static final List<String> TRANSFERS =
            List.of("w2@0x2C 0x00 0x5A", "w1@0x2C 0x03 r1@0x2C -> 0x80", "w1@0x2C 0x00 r1@0x2C -> 0x5A");

    @TempDir
    Path folder;

    private Path changed(String fixture, UnaryOperator<String> change) throws IOException {
        return Files.writeString(
                folder.resolve("capture"), change.apply(Files.readString(Captured.FIXTURES.resolve(fixture))));
    }

    private Analyser analyser() throws IOException {
        return Analyser.of(Captured.waveform(folder, COMMANDS));
    }

    @ParameterizedTest
    @ValueSource(strings = {"logic2.csv", "logic1.csv", "i2c.trace"})
    void aDecodedCaptureIsReadHoweverItWasSaved(String fixture) throws IOException {
        Path clean = Captured.FIXTURES.resolve(fixture);
        String saved = Files.readString(clean).replace("\n", "\r\n");
        String asSpreadsheet = saved.replace(',', ';')
                .replace('.', ',')
                .replace("true", "TRUE")
                .replace("\"", "");
        Path utf16 = Files.writeString(
                folder.resolve("saved"), fixture.endsWith(".csv") ? asSpreadsheet : saved, StandardCharsets.UTF_16);

        assertThat(Captured.listed(clean))
                .map(line -> line.replace(": nack", " NACK"))
                .isEqualTo(FIXTURE);
        assertThat(Captured.compare(utf16, "--list")).isEqualTo(Captured.compare(clean, "--list"));
        assertThat(Captured.compare(clean).out())
                .endsWith("4 transfers compared, and 2 passed over at 0x23, 0x50: the model agrees\n");
    }

    @Test
    void logic1MayShowSevenBitAddresses() throws IOException {
        Path table = changed(
                "logic1.csv",
                text -> text.replaceAll("0x5[89]", "0x2C")
                        .replaceAll("0x4[67]", "0x23")
                        .replace("0xA0", "0x50"));

        assertThat(Captured.listed(table)).isEqualTo(FIXTURE);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "logic2.csv | (\\.\\d\\d)\\d+ | $1 | capture:4: two bytes have the same time, so the times have been rounded",
                "logic2.csv | 0\\.112 | 0.012 | the rows have been sorted",
                "logic2.csv | 0x80 | @ | capture:5: the data '@' is not a byte",
                "logic2.csv | true | wahr | capture:3: the column read has",
                "logic2.csv | \"start\",0.01, | \"begin\",0.01, | capture:2: 'begin' is no type of I2C frame",
                "logic1.csv | Address | Adresse | lacks the I2C analyser's columns",
                "i2c.trace | (?m)^.*QUICK l=0.*$ | CPU:1 [LOST 3 EVENTS] | capture:15: the kernel has lost events",
                "i2c.trace | (?m)^ .*$ | # | has no i2c or smbus event",
                "i2c.trace | a=02c | a=02d | has no traffic for this board, at 0x2C; its transfers go to 0x23, 0x2D, 0x50",
                "i2c.trace | (?s).+ | text | this is no sigrok session"
            })
    void aSpoiledFileIsRefusedByCause(String fixture, String pattern, String replacement, String cause)
            throws IOException {
        Run run = Captured.compare(changed(
                fixture, text -> text.replaceAll(pattern, replacement).replace("wahr,0x2C,false", "wahr,0x2C,falsch")));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(cause).hasLineCount(1);
    }

    @Test
    void aChipOnTwoAdaptersNeedsAChoice() throws IOException {
        Path trace = changed(
                "i2c.trace",
                text -> text
                        + text.replace("i2c-1", "i2c-4")
                                .replace("[08]", "[18]")
                                .replace(" 31.", " 41.")
                                .replace(" 32.", " 42."));

        assertThat(Captured.compare(trace).err()).contains("0x2C answers on i2c-1 and i2c-4; choose one with --bus");
        assertThat(Captured.compare(trace, "--bus", "1").status()).isZero();
        assertThat(Captured.compare(trace, "--bus", "4").status()).isOne();
    }

    @Test
    void wiresAreFoundByNameOrByTraffic() throws IOException {
        Analyser analyser = analyser();
        Path unnamed = Files.writeString(folder.resolve("unnamed"), analyser.vcd("1us", "D1", "D0"));

        assertThat(Captured.listed(analyser.save(folder.resolve("named")))).isEqualTo(TRANSFERS);
        assertThat(Captured.listed(unnamed)).isEqualTo(TRANSFERS);
        assertThat(Captured.compare(unnamed).err()).contains("SCL is 'la.D1' and SDA is 'la.D0'");
        assertThat(Captured.compare(unnamed, "--list", "--scl", "idle", "--sda", "d0")
                        .err())
                .contains("has no transfer at all");
    }

    @Test
    void aSessionIsReadWholeOrNotAtAll() throws IOException {
        byte[] session = analyser().session();

        assertThat(Captured.listed(Files.write(folder.resolve("whole"), session)))
                .isEqualTo(TRANSFERS);
        assertThat(Captured.compare(Files.write(folder.resolve("half"), Arrays.copyOf(session, session.length / 2)))
                        .err())
                .contains("this zip is cut off or damaged");
    }

    @ParameterizedTest
    @ValueSource(strings = {"srzip", "vcd"})
    void sigroksOwnFilesAreRead(String format) throws IOException, InterruptedException {
        Path file = folder.resolve("sigrok");
        Process sigrok = new ProcessBuilder(
                        Tools.need("sigrok-cli"),
                        "-I",
                        "vcd",
                        "-i",
                        Captured.waveform(folder, COMMANDS + "wait 1ms\n").toString(),
                        "-C",
                        "SCL,SDA",
                        "-O",
                        format,
                        "-o",
                        file.toString())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();

        assertThat(sigrok.waitFor()).isZero();
        assertThat(Captured.listed(file)).isEqualTo(TRANSFERS);
    }

    @Test
    void aCaptureMayBeginAndEndInATransfer() throws IOException {
        Path part = analyser().between(130, 2900).save(folder.resolve("part"));

        assertThat(Captured.listed(part)).containsExactly(TRANSFERS.get(1), "w1@0x2C 0x00: cut-off");
        assertThat(Captured.compare(part).status()).isZero();
    }

    @Test
    void timingIsClaimedOnlyBeyondTheSamplingError() throws IOException {
        Path coarse = analyser().sampledEvery(3).save(folder.resolve("coarse"));
        Path fast = Files.writeString(folder.resolve("fast"), analyser().vcd("250ns", "SCL", "SDA"));

        assertThat(Captured.listed(coarse)).isEqualTo(TRANSFERS);
        assertThat(Captured.found(coarse).objects("warnings")).isEmpty();
        assertThat(Captured.found(fast).objects("warnings"))
                .map(warning -> warning.text("code"))
                .contains("bus-timing");
    }
}
