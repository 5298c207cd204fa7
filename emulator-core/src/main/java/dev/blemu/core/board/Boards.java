package dev.blemu.core.board;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Where boards come from: the built-in ones, users' files, and documents sent over the wire. */
public final class Boards {
    public static final String DEFAULT = "max17061-8x10";
    public static final List<String> BUILT_IN = List.of(
            DEFAULT, "max17061-4x10", "max8595x", "max8596x", "max1582", "max1582y", "max1578", "max1579", "lt3596");

    private static final String EXTENDS = "extends";
    private static final String CIRCLE = "these boards extend each other in a circle";
    private static final int MAX_EXTENDS = 16;
    private static final Map<String, Board> LOADED = new ConcurrentHashMap<>();

    private Boards() {}

    public static Board builtIn(String name) {
        return LOADED.computeIfAbsent(builtInName(name), known -> BoardReader.read(builtInDocument(known)));
    }

    /** A built-in board's file, comments and all. */
    public static String source(String name) {
        try (InputStream in = Boards.class.getResourceAsStream(builtInName(name) + ".yaml")) {
            return new String(requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A board from a document, which can extend only a built-in one: nothing here opens a file. */
    public static Board of(Node document) {
        return BoardReader.read(extend(document, base -> base.read(Boards::builtInDocument)));
    }

    /**
     * A file's document, with whatever it extends merged in. It may extend another file, relative to itself.
     *
     * @param opened hears of each file that is read
     */
    public static Node document(Path file, Consumer<Path> opened) {
        return named(document(file, 0, opened), String.valueOf(file.getFileName()));
    }

    /** The same for files that have been read elsewhere: the board's, and then each that the one before it extends. */
    public static Node document(List<Map.Entry<String, String>> namesAndTexts) {
        return named(chain(namesAndTexts), namesAndTexts.get(0).getKey().replaceFirst("(?s).*[/\\\\]", ""));
    }

    /** Whether {@code nameOrFile} is meant as a file. */
    public static boolean isFile(String nameOrFile) {
        return nameOrFile.contains(".") || nameOrFile.contains("/") || nameOrFile.contains(File.separator);
    }

    private static Node named(Node document, String fileName) {
        String stem = fileName.replaceFirst("\\.[^.]*$", "");
        return document.over(Node.of(Map.of("name", stem.isBlank() ? "board" : stem)));
    }

    private static Node chain(List<Map.Entry<String, String>> files) {
        Node document = DocumentParser.parse(
                files.get(0).getValue(), Names.printable(files.get(0).getKey()));
        return extend(document, base -> {
            if (!isFile(base.text())) {
                return base.read(Boards::builtInDocument);
            }
            if (files.size() == 1 || files.size() > MAX_EXTENDS + 1) {
                throw base.error(files.size() == 1 ? "there is no file " + Names.quote(base.text()) : CIRCLE);
            }
            return chain(files.subList(1, files.size()));
        });
    }

    private static Node document(Path file, int depth, Consumer<Path> opened) {
        opened.accept(file);
        Node document = DocumentParser.parse(TextFiles.read(file), Names.printable(file.toString()));
        return extend(document, base -> {
            if (!isFile(base.text())) {
                return base.read(Boards::builtInDocument);
            }
            Path parent = base.read(name -> {
                Path found = TextFiles.beside(file, name);
                if (depth >= MAX_EXTENDS || !Files.exists(found)) {
                    throw new InputException(
                            depth >= MAX_EXTENDS ? CIRCLE : "there is no file " + Names.quote(found.toString()));
                }
                return found;
            });
            return document(parent, depth + 1, opened);
        });
    }

    private static Node extend(Node document, UnaryOperator<Node> lookUp) {
        // The version comes first: a newer format's other keys would only give misleading errors.
        document.get("format").ifPresent(BoardReader::checkFormat);
        return document.get(EXTENDS)
                .map(base -> document.without(EXTENDS)
                        .over(lookUp.apply(base).without("name").without("description")))
                .orElse(document);
    }

    public static Node builtInDocument(String name) {
        return DocumentParser.parse(source(name), builtInName(name) + " (built in)");
    }

    private static String builtInName(String name) {
        return Names.pick("board", name, BUILT_IN, known -> known);
    }
}
