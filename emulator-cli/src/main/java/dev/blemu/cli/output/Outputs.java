package dev.blemu.cli.output;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.server.capture.Captures;
import dev.blemu.server.file.OutputFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The one rule for every file that a command writes: it is no input of the run, no other output of it, and no script, board,
 * executable, recording or capture. A slip such as {@code --junit *.blemu} then costs nothing.
 */
public final class Outputs {
    private final Set<Path> inputs = new LinkedHashSet<>();
    private final Map<String, Path> byOption = new LinkedHashMap<>();

    /** Names files that the run reads. They all come before the first output. */
    public Outputs reading(Collection<Path> files) {
        inputs.addAll(files);
        return this;
    }

    /** Refuses a file that {@code option} may not write, and else gives it back. This opens nothing for writing. */
    public Path allow(String option, Path file) {
        return allow(option, file, FileKind.of(file));
    }

    /** The same, for a file of {@code kind} that the option has made itself, and may make again. */
    public Path allowAgain(String option, Path file, FileKind kind) {
        return allow(option, file, FileKind.of(file).filter(found -> found != kind));
    }

    /** Holds {@code --vcd} and {@code --record} to the rule. */
    public void allow(Captures.Targets files) {
        files.vcd().ifPresent(file -> allow("--vcd", file));
        files.recording().ifPresent(file -> allowAgain("--record", file, FileKind.RECORDING));
    }

    private synchronized Path allow(String option, Path file, Optional<FileKind> precious) {
        String name = Names.printable(file.toString());
        if (Files.isRegularFile(file)
                && !OutputFile.isStream(file)
                && inputs.stream().anyMatch(input -> OutputFile.isSame(input, file))) {
            throw new InputException(
                    option, name + " is an input of this run, and would be overwritten; name another file");
        }
        if (precious.isPresent()) {
            throw new InputException(
                    option,
                    name + " is " + precious.get().description() + ", which " + option + " never overwrites; " + option
                            + " needs the name of a file of its own");
        }
        byOption.forEach((other, taken) -> {
            if (!other.equals(option) && OutputFile.isSame(taken, file) && !OutputFile.isStream(file)) {
                throw new InputException(other + " and " + option + " name the same file, " + name);
            }
        });
        byOption.putIfAbsent(option, file);
        return file;
    }
}
