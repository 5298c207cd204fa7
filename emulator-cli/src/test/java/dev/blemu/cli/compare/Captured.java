package dev.blemu.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.cli.Run;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.contract.Fields;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Makes captures from benches, and compares them. */
final class Captured {
    static final Path FIXTURES = Run.ROOT.resolve("emulator-cli/src/test/resources/captures");
    static final String LIT = "write brightness 0x80\nwrite control 0x05\nwait 100ms\n";

    private Captured() {}

    /** The wires of a bench that gets these commands. */
    static Path waveform(Path folder, String commands, String... options) {
        Path file = folder.resolve("run.vcd");
        Run.with(
                Map.of(),
                commands,
                Stream.concat(Stream.of("shell", "--vcd", file.toString()), Stream.of(options))
                        .toArray(String[]::new));
        assertThat(file).isNotEmptyFile();
        return file;
    }

    /** A kernel trace of reads, a second apart. Each is a register and its value, such as {@code 2 08}, and commas come between them. */
    static Path trace(Path folder, String reads) throws IOException {
        StringBuilder text = new StringBuilder();
        int second = 0;
        for (String read : reads.split(",", -1)) {
            String head = "poll-7 [000] " + ++second + ".000100: smbus_";
            String call = ": i2c-1 a=02c f=0000 c=" + read.charAt(0) + " BYTE_DATA";
            text.append(head + "read" + call + "\n" + head + "reply" + call + " l=1 [" + read.substring(2) + "]\n"
                    + head + "result" + call + " rd res=0\n");
        }
        return Files.writeString(folder.resolve("trace"), text);
    }

    static Run compare(Path file, String... options) {
        return Run.of(Stream.concat(Stream.of("compare", file.toString()), Stream.of(options))
                .toArray(String[]::new));
    }

    static Fields found(Path file, String... options) {
        Run run = compare(
                file, Stream.concat(Stream.of("--json"), Stream.of(options)).toArray(String[]::new));
        assertThat(run.out()).as(run.err()).startsWith("{");
        Fields found = Fields.from(Json.parse(run.out().getBytes(StandardCharsets.UTF_8)));
        assertThat(run.status()).isEqualTo(found.objects("differences").isEmpty() ? 0 : 1);
        return found;
    }

    /** The transfers of {@code --list}, without their times and buses. */
    static List<String> listed(Path file, String... options) {
        Run run = compare(
                file, Stream.concat(Stream.of("--list"), Stream.of(options)).toArray(String[]::new));
        assertThat(run.status()).as(run.err()).isZero();
        return run.out()
                .lines()
                .map(line -> line.substring(line.lastIndexOf("  ") + 2))
                .toList();
    }
}
