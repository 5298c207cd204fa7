package dev.blemu.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A folder of scripts. In their text, {@code ;} stands for a line end. */
record Scripts(Path folder) {
    static final Path FIXTURES = Run.ROOT.resolve("emulator-cli/src/test/resources/scripts");

    Path write(String name, String lines) throws IOException {
        Path file = folder.resolve(name + ".blemu");
        Files.createDirectories(file.resolveSibling(""));
        return Files.writeString(file, lines.replace(";", "\n"));
    }

    /** Runs {@code blemu test} on the folder, whose name is taken out of the output. */
    Run test(String... options) {
        Run run = Run.of(Stream.concat(Stream.of("test", folder.toString()), Stream.of(options))
                .toArray(String[]::new));
        return new Run(run.status(), run.out().replace(folder + "/", ""), run.err());
    }

    /** Writes the script {@code a.blemu}, and runs the folder. */
    Run play(String lines, String... options) throws IOException {
        write("a", lines);
        return test(options);
    }
}
