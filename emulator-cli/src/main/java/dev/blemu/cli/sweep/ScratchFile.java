package dev.blemu.cli.sweep;

import dev.blemu.cli.console.Shutdown;
import dev.blemu.core.value.Names;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A temporary file, which goes even if blemu gets a signal. */
final class ScratchFile implements AutoCloseable {
    private static final int KEPT_BYTES = 4096;
    private static final int SEARCHED_BYTES = 1 << 16;

    private final Path path;
    private final Shutdown.Step deleting;

    ScratchFile() throws IOException {
        path = Files.createTempFile("blemu-", ".out");
        deleting = Shutdown.register(Shutdown.Stage.PROGRAMS, path.toFile()::delete);
    }

    Path path() {
        return path;
    }

    /** Gives a program no input, and takes all its output. */
    ProcessBuilder collect(ProcessBuilder builder) {
        return builder.redirectInput(new File("/dev/null"))
                .redirectErrorStream(true)
                .redirectOutput(path.toFile());
    }

    /** The first match in its last 64 KiB. */
    Optional<String> find(Pattern pattern) throws IOException {
        return pattern.matcher(end(SEARCHED_BYTES)).results().findFirst().map(match -> Names.printable(match.group()));
    }

    /** Its last lines, made printable. */
    String tail() throws IOException {
        return end(KEPT_BYTES).lines().map(line -> Names.printable(line) + "\n").collect(Collectors.joining());
    }

    @Override
    public void close() {
        deleting.close();
    }

    private String end(int bytes) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            in.skipNBytes(Math.max(0, Files.size(path) - bytes));
            return new String(in.readNBytes(bytes), StandardCharsets.UTF_8);
        }
    }
}
