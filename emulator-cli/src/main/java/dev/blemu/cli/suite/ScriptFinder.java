package dev.blemu.cli.suite;

import static java.util.Objects.requireNonNull;

import dev.blemu.cli.script.Script;
import dev.blemu.cli.script.ScriptReader;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the scripts that files and folders stand for, in an order that is the same on every machine. */
public final class ScriptFinder {
    private static final String ENDING = ".blemu";

    /** A script and the path by which the user knows it. */
    public record Found(Path path, Script script) {
        public String name() {
            return Names.printable(path.toString());
        }
    }

    private ScriptFinder() {}

    /** A file in a folder that has no expectation, and that another script includes, is a helper and is left out. */
    public static List<Found> find(List<Path> paths) {
        Map<Path, Found> found = new LinkedHashMap<>();
        for (Path path : paths) {
            if (!Files.exists(path)) {
                throw new InputException(Names.printable(path.toString()) + ": no such file or folder");
            }
            List<Path> files = Files.isDirectory(path) ? scriptsIn(path) : List.of(path);
            if (files.isEmpty()) {
                throw new InputException("no " + ENDING + " script in " + Names.printable(path.toString()));
            }
            files.forEach(file -> found.computeIfAbsent(
                    ScriptReader.realPath(file), real -> new Found(file, ScriptReader.read(file))));
        }
        Set<Path> included = found.values().stream()
                .flatMap(each -> each.script.includes().stream())
                .collect(Collectors.toSet());
        found.entrySet()
                .removeIf(each -> included.contains(each.getKey())
                        && !each.getValue().script.expects()
                        && each.getValue().script.errors().isEmpty());
        return List.copyOf(found.values());
    }

    private static List<Path> scriptsIn(Path folder) {
        try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            // Names that start with a dot are editors' locks and macOS's resource forks.
            return all.filter(file -> Names.fold(file.toString()).endsWith(ENDING)
                            && !String.valueOf(file.getFileName()).startsWith(".")
                            && !Files.isDirectory(file))
                    .sorted(Comparator.comparing(Path::toString))
                    .toList();
        } catch (IOException e) {
            throw unreadable(folder, e);
        } catch (UncheckedIOException e) {
            throw unreadable(folder, requireNonNull(e.getCause()));
        }
    }

    private static InputException unreadable(Path folder, IOException cause) {
        return new InputException(
                "cannot search " + Names.printable(folder.toString()) + ": " + TextFiles.reason(cause));
    }
}
