package dev.blemu.cli.output;

import dev.blemu.cli.console.Console;
import dev.blemu.cli.script.ScriptReader;
import dev.blemu.cli.script.ScriptWriter;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.file.OutputFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Optional;

/** Where {@code --to-script} writes: to standard output, or to a file that is new or was made by the same command. */
public final class ScriptOutput {
    public static final String STANDARD_OUTPUT = "-";

    private static final String OPTION = "--to-script";
    private static final String BOARD_OPTION = "--to-script's board";

    private final String heading;
    private final Optional<Path> script;
    private final Outputs outputs;
    private final boolean replacesOurs;

    /** Checks the file, and writes nothing yet. {@code heading} is the script's first line, by which the command knows its own. */
    public ScriptOutput(String heading, Optional<Path> file, Outputs outputs) {
        this.heading = heading;
        this.outputs = outputs;
        script = file.filter(path -> !path.toString().equals(STANDARD_OUTPUT));
        script.ifPresent(path -> new ReportFile(
                isOurs(path) ? outputs.allowAgain(OPTION, path, FileKind.SCRIPT) : outputs.allow(OPTION, path)));
        replacesOurs = script.filter(Files::exists).isPresent();
    }

    public boolean isStandardOutput() {
        return script.isEmpty();
    }

    public void write(Console console, ScriptWriter.Text text) {
        String whole = text.with(
                heading,
                text.board() instanceof BoardSource.BuiltIn builtIn
                        ? builtIn.name()
                        : writeBoard(Binder.toJson(text.board())));
        if (script.isEmpty()) {
            console.out().print(whole);
            return;
        }
        keepIfChanged(script.get(), whole);
        new ReportFile(script.get()).write(whole);
        if (Files.isRegularFile(script.get())) {
            ScriptReader.read(script.get()).errors().stream()
                    .limit(1)
                    .forEach(problem -> console.warn("the script will not run as it is: " + problem.message()));
        }
    }

    private boolean isOurs(Path file) {
        return !Files.isRegularFile(file)
                || file.toFile().length() == 0
                || FileKind.head(file).startsWith(heading);
    }

    /** The user may have edited the script that an earlier run made. */
    private static void keepIfChanged(Path script, String text) {
        Path backup = script.resolveSibling(script.getFileName() + "~");
        try {
            if (Files.isRegularFile(script)
                    && !OutputFile.isStream(script)
                    && Files.size(script) > 0
                    && !Arrays.equals(Files.readAllBytes(script), text.getBytes(StandardCharsets.UTF_8))) {
                Files.copy(script, backup, StandardCopyOption.REPLACE_EXISTING);
            }
        } catch (IOException e) {
            throw new InputException(
                    "cannot keep the old script as " + Names.printable(backup.toString()) + ": " + TextFiles.reason(e));
        }
    }

    /** Writes the board beside the script, and gives the file's name. */
    private String writeBoard(Object document) {
        Path file = script.filter(path -> !OutputFile.isStream(path))
                .orElseThrow(() -> new InputException(
                        "the board is not a built-in one, so it needs a file beside the script; use --to-script FILE"));
        String name = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.blemu$", "") + ".board.json";
        Path board = file.resolveSibling(name);
        new ReportFile(
                        replacesOurs
                                ? outputs.allowAgain(BOARD_OPTION, board, FileKind.BOARD)
                                : outputs.allow(BOARD_OPTION, board))
                .write(Json.write(document) + "\n");
        return name;
    }
}
