package dev.blemu.cli.options;

import dev.blemu.cli.console.Console;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the token of a server that listens beyond loopback comes from. It is never an argument, which any user could see. */
public final class TokenOption {
    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "A file that holds the server's token. Default: the text of BLEMU_TOKEN.")
    private @Nullable Path file;

    public List<Path> files() {
        return Stream.ofNullable(file).toList();
    }

    public Optional<String> read(Console console) {
        if (file == null) {
            return console.variable("BLEMU_TOKEN").map(String::strip);
        }
        String token = TextFiles.read(file).strip();
        if (token.isEmpty()) {
            throw new InputException(Names.printable(file.toString()) + ": is empty, and should hold the token");
        }
        return Optional.of(token);
    }
}
