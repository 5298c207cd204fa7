package dev.blemu.cli.exec;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.value.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs firmware with the program in clients/avr, which comes in a jar and needs Node.js. */
public final class AvrRunner implements Runner {
    public static final String MCU = "atmega328p";

    private static final String RESOURCES = "/blemu-avr/";

    private final Path node;
    private final FirmwareImage image;
    private final List<String> files;

    private AvrRunner(Path node, FirmwareImage image, List<String> files) {
        this.node = node;
        this.image = image;
        this.files = files;
    }

    public static AvrRunner of(Program program, Map<String, String> environment) {
        FirmwareImage image = FirmwareImage.read(program.file());
        Path node = Program.search("node", environment.getOrDefault("PATH", "/usr/bin:/bin"))
                .orElseThrow(
                        () -> new InputException("--mcu needs Node.js 18 or newer, and 'node' is not on the PATH"));
        try (InputStream index = AvrRunner.class.getResourceAsStream(RESOURCES + "files")) {
            if (index == null) {
                throw new InputException(
                        "this blemu was built without avr8js, which --mcu needs and npm fetches; install npm, run 'touch clients/avr/pom.xml', and try again");
            }
            return new AvrRunner(
                    node,
                    image,
                    new String(index.readAllBytes(), StandardCharsets.UTF_8)
                            .lines()
                            .toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public List<String> install(SessionFolder folder, Program program) throws IOException {
        for (String name : files) {
            Path copy = folder.path().resolve(name);
            Files.createDirectories(copy.resolveSibling(""));
            try (InputStream in = requireNonNull(AvrRunner.class.getResourceAsStream(RESOURCES + name))) {
                Files.copy(in, copy);
            }
        }
        Files.write(folder.path().resolve("flash"), image.flash());
        Files.write(folder.path().resolve("eeprom"), image.eeprom());
        return Stream.of(node, folder.path().resolve("main.js"), folder.root(), folder.path())
                .map(String::valueOf)
                .toList();
    }
}
