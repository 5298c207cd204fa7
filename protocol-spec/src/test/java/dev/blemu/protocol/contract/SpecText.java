package dev.blemu.protocol.contract;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** The tables and examples of SPEC.md. */
public final class SpecText {
    static final Path FOLDER = Path.of(System.getProperty("blemu.root"), "protocol-spec");
    private static final String TEXT = read(FOLDER.resolve("SPEC.md"));

    /** One message of an example. */
    public record Shown(boolean isSent, String text) {
        public boolean isFrame() {
            return text.startsWith("B1");
        }

        public byte[] bytes() {
            return isFrame() ? Vectors.hex(text) : (text + "\n").getBytes(StandardCharsets.UTF_8);
        }
    }

    private SpecText() {}

    public static List<List<Shown>> examples() {
        return Pattern.compile("(?s)```wire\n(.*?)```")
                .matcher(TEXT)
                .results()
                .map(block -> block.group(1)
                        .lines()
                        .filter(line -> !line.startsWith("#"))
                        .map(line -> new Shown(line.startsWith("--> "), line.substring(4)))
                        .toList())
                .toList();
    }

    /** The cells of the rows of every table whose first column has this heading. */
    public static List<List<String>> rows(String heading) {
        return Arrays.stream(TEXT.split("\n\n"))
                .filter(paragraph -> paragraph.startsWith("| " + heading + " |"))
                .flatMap(table -> table.lines().skip(2))
                .map(row -> Arrays.stream(row.substring(1).split("\\|"))
                        .map(String::strip)
                        .toList())
                .toList();
    }

    /** The words of a cell that are set as code. */
    public static List<String> code(String cell) {
        return Pattern.compile("`([^`]+)`")
                .matcher(cell)
                .results()
                .map(word -> word.group(1))
                .toList();
    }

    static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
