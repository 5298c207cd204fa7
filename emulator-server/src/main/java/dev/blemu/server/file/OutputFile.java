package dev.blemu.server.file;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.Writer;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file that is written in whole lines as a run goes on. It keeps its old contents until the first write. A write that
 * fails is reported once and ends the file, but never the run.
 */
public final class OutputFile implements AutoCloseable {
    private static final Pattern REASON = Pattern.compile(".*\\((.+)\\)", Pattern.DOTALL);
    private static final Pattern DESCRIPTOR = Pattern.compile("/dev/std(out|err)|/(dev|proc/[^/]+)/fd/\\d+");

    private static final Duration LAST_CHANCE = Duration.ofSeconds(1);

    private final Path path;
    private final Consumer<String> warnings;
    // Exactly one of these two is set.
    private @Nullable FileOutputStream out;
    private final @Nullable PipeWriter pipe;

    private long size;
    private volatile boolean open = true;

    /** Opens the file, and makes its folder if need be. {@code warnings} hears if it ends early. */
    public OutputFile(Path path, Consumer<String> warnings) {
        this.path = path;
        this.warnings = warnings;
        try {
            Path folder = path.toAbsolutePath().resolveSibling("");
            if (!Files.exists(folder)) {
                Files.createDirectories(folder);
            }
            pipe = isStream(path) ? new PipeWriter(path, cause -> endEarly(reason(cause))) : null;
            out = pipe == null ? claim(path) : null;
        } catch (IOException e) {
            throw new InputException("cannot write " + Names.printable(path.toString()) + ": " + reason(e));
        }
    }

    /** Whether it is a pipe or a device, which can only be added to. /dev/stdout may lead to a log that others are writing too. */
    public static boolean isStream(Path path) {
        return Files.exists(path)
                && !Files.isDirectory(path)
                && (!Files.isRegularFile(path)
                        || DESCRIPTOR.matcher(path.toString()).matches());
    }

    /** Whether the two paths lead to one file, which need not exist yet. */
    public static boolean isSame(Path one, Path other) {
        try {
            return Files.isSameFile(resolved(one), resolved(other));
        } catch (IOException e) {
            return false;
        }
    }

    public boolean isOpen() {
        return open;
    }

    /** False for a pipe or a device, which cannot be rewritten. */
    public boolean isRegular() {
        return pipe == null;
    }

    public long size() {
        return size;
    }

    /** Hands whole lines to the operating system, so that they outlast even a killed process. */
    public void write(String lines) {
        if (!open || lines.isEmpty()) {
            return;
        }
        byte[] bytes = lines.getBytes(StandardCharsets.UTF_8);
        try {
            if (pipe != null) {
                pipe.write(bytes);
            } else {
                if (size == 0) {
                    trim();
                }
                requireNonNull(out).write(bytes);
            }
            size += bytes.length;
        } catch (IOException e) {
            fail(e);
        }
    }

    /** Replaces each line written so far. The file is the old one or the new one at every moment. */
    public void rewrite(UnaryOperator<String> edit) {
        try {
            Path real = path.toRealPath();
            Path draft = real.resolveSibling("." + real.getFileName() + ".tmp");
            try (BufferedReader in = Files.newBufferedReader(real);
                    Writer copy = Files.newBufferedWriter(draft)) {
                for (String line = in.readLine(); line != null; line = in.readLine()) {
                    copy.append(edit.apply(line)).append('\n');
                }
            } catch (IOException e) {
                Files.deleteIfExists(draft);
                throw e;
            }
            requireNonNull(out).close();
            size = Files.size(Files.move(draft, real, StandardCopyOption.ATOMIC_MOVE));
            out = claim(real);
        } catch (IOException e) {
            fail(e);
        }
    }

    /** Closes the file early, and tells the user why. */
    public void abandon(String why) {
        if (open) {
            endEarly(why);
            close();
        }
    }

    /** Waits up to {@code patience} until all that was written has left the process, and says whether it has. */
    public boolean awaitDelivery(Duration patience) {
        return pipe == null || pipe.awaitDelivery(patience);
    }

    /** Waits until a pipe's reader has everything. Once the process is {@code ending}, the reader gets one last chance. */
    public void awaitDelivery(BooleanSupplier ending) {
        boolean delivered;
        boolean last;
        do {
            last = ending.getAsBoolean() || Thread.currentThread().isInterrupted();
            delivered = awaitDelivery(LAST_CHANCE);
        } while (!delivered && !last);
        if (!delivered) {
            endEarly("its reader was still behind when blemu was stopped");
        }
    }

    @Override
    public void close() {
        open = false;
        try {
            if (pipe != null) {
                pipe.close();
            } else {
                requireNonNull(out).close();
            }
        } catch (IOException e) {
            warnings.accept(Names.printable(path.toString()) + " may be incomplete: " + reason(e));
        }
    }

    private void endEarly(String why) {
        open = false;
        warnings.accept(Names.printable(path.toString()) + " ends early: " + why);
    }

    /** The path without links, as far as it exists. */
    private static Path resolved(Path path) throws IOException {
        Path absolute = path.toAbsolutePath();
        Path folder = absolute.getParent();
        return Files.exists(absolute) || folder == null
                ? absolute.toRealPath()
                : resolved(folder).resolve(absolute.getFileName()).normalize();
    }

    private void fail(IOException cause) {
        String note = "";
        try {
            trim();
        } catch (IOException e) {
            note = ", and its last line may be cut off";
        }
        abandon(reason(cause) + note);
    }

    /** Drops whatever follows the last whole write. */
    private void trim() throws IOException {
        if (out != null) {
            out.getChannel().truncate(size);
        }
    }

    /** A stream rather than a channel, which an interrupt would close. The lock keeps a second run from wiping the file. */
    private static FileOutputStream claim(Path path) throws IOException {
        FileOutputStream stream = new FileOutputStream(path.toFile(), true);
        if (isTaken(stream)) {
            stream.close();
            throw new IOException("another blemu is writing it");
        }
        return stream;
    }

    private static boolean isTaken(FileOutputStream stream) {
        try {
            // A byte past any end, since on Windows a lock also keeps readers out.
            return stream.getChannel().tryLock(Long.MAX_VALUE - 1, 1, false) == null;
        } catch (OverlappingFileLockException e) {
            return true;
        } catch (IOException e) {
            // Some file systems have no locks.
            return false;
        }
    }

    private static String reason(IOException e) {
        Matcher named = REASON.matcher(TextFiles.reason(e));
        return Names.fold(named.matches() ? named.group(1) : TextFiles.reason(e));
    }
}
