package dev.blemu.cli.output;

import dev.blemu.cli.console.Shutdown;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import dev.blemu.server.file.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A file that a report will replace whole, or not at all. Opening it early shows a bad path before any work is done. */
public final class ReportFile {
    private final Path file;

    public ReportFile(Path file) {
        this.file = file;
        if (Files.isDirectory(file)) {
            throw refusal("it is a folder");
        }
        try {
            if (isReplaceable()) {
                Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
                Files.delete(Files.writeString(draft(), ""));
            }
        } catch (IOException e) {
            throw refusal(TextFiles.reason(e));
        }
    }

    /** False for a pipe or a device. */
    public boolean canBeRewritten() {
        return !OutputFile.isStream(file);
    }

    public void write(String text) {
        try {
            if (isReplaceable()) {
                Files.move(Files.writeString(draft(), text), file, StandardCopyOption.ATOMIC_MOVE);
            } else if (OutputFile.isStream(file)) {
                append(text);
            } else {
                Files.writeString(file, text);
            }
        } catch (IOException e) {
            throw refusal(TextFiles.reason(e));
        }
    }

    /** A pipe's reader may take as long as it likes, until blemu is told to end. */
    private void append(String text) {
        AtomicReference<@Nullable String> failure = new AtomicReference<>();
        OutputFile stream = new OutputFile(file, failure::set);
        try (stream) {
            stream.write(text);
        }
        stream.awaitDelivery(Shutdown::isUnderWay);
        String why = failure.get();
        if (why != null) {
            throw new InputException(why);
        }
    }

    /** A link, a pipe or a device such as /dev/stdout has to be written through. */
    private boolean isReplaceable() {
        return !Files.isSymbolicLink(file) && !OutputFile.isStream(file);
    }

    private Path draft() {
        return file.resolveSibling(".blemu-" + ProcessHandle.current().pid() + ".tmp");
    }

    private InputException refusal(String reason) {
        return new InputException("cannot write " + Names.printable(file.toString()) + ": " + reason);
    }
}
