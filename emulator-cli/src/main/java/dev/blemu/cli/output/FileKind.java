package dev.blemu.cli.output;

import dev.blemu.cli.command.Verb;
import dev.blemu.cli.script.ScriptReader;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import dev.blemu.server.file.OutputFile;
import dev.blemu.server.traffic.CaptureFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The kinds of file that cannot simply be made again, so that no output of another kind may replace them. */
public enum FileKind {
    SCRIPT("a script"),
    BOARD("a board"),
    EXECUTABLE("an executable"),
    RECORDING("a recording"),
    CAPTURE("a capture of a real board");

    private static final Pattern INTEL_HEX = Pattern.compile(":\\p{XDigit}{10,}\\R");
    private static final int HEAD_BYTES = 64 * 1024;
    private static final Pattern BOARD_KEY = Pattern.compile("(?im)(?:^|[{,])\\s*[\"']?(?:chips|extends)[\"']?\\s*:");

    /** How waveforms and a JUnit report start. */
    private static final Pattern OUTPUT = Pattern.compile("\\$version blemu|<\\?xml");

    private final String description;

    FileKind(String description) {
        this.description = description;
    }

    String description() {
        return description;
    }

    /** Tells by the name, the content and the permissions. A script's name is kept for scripts even if the file is not there yet. */
    static Optional<FileKind> of(Path file) {
        if (Stream.of(file, ScriptReader.realPath(file))
                .anyMatch(path -> Names.fold(path.toString()).endsWith(".blemu"))) {
            return Optional.of(SCRIPT);
        }
        if (!Files.isRegularFile(file) || OutputFile.isStream(file)) {
            return Optional.empty();
        }
        String head = head(file);
        if (head.startsWith("{\"kind\":\"blemu-recording\"")) {
            return Optional.of(RECORDING);
        }
        if (head.isEmpty() || OUTPUT.matcher(head).lookingAt()) {
            return Optional.empty();
        }
        if (head.startsWith("\u007fELF")
                || head.startsWith("#!")
                || INTEL_HEX.matcher(head).lookingAt()
                || hasExecuteBit(file)) {
            return Optional.of(EXECUTABLE);
        }
        if (CaptureFile.isOne(file)) {
            return Optional.of(CAPTURE);
        }
        if (BOARD_KEY.matcher(head).find()) {
            return Optional.of(BOARD);
        }
        return Optional.of(SCRIPT).filter(script -> startsAsScript(head));
    }

    /** The start of the file as text; empty if it cannot be read. */
    public static String head(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return TextFiles.reader(new ByteArrayInputStream(in.readNBytes(HEAD_BYTES)))
                    .lines()
                    .collect(Collectors.joining("\n"));
        } catch (IOException e) {
            return "";
        }
    }

    /** On a file system without permissions, such as FAT, every file has the bit, and also every right for everyone. */
    private static boolean hasExecuteBit(Path file) {
        try {
            Set<PosixFilePermission> rights = Files.getPosixFilePermissions(file);
            return rights.contains(PosixFilePermission.OWNER_EXECUTE)
                    && rights.size() < PosixFilePermission.values().length;
        } catch (IOException | UnsupportedOperationException e) {
            return false;
        }
    }

    private static boolean startsAsScript(String head) {
        return head.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .limit(1)
                .map(line -> Names.fold(line.split("\\s", 2)[0]))
                .anyMatch(word -> Verb.words().contains(word) || ScriptReader.KEYWORDS.contains(word));
    }
}
