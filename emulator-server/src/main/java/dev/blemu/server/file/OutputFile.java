package dev.blemu.server.file;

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
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file that is written in whole lines as a run goes on. It keeps its old contents until the first write. A write that
 * fails is reported once and ends the file, but never the run.
 */
public final class OutputFile implements AutoCloseable {
    private static final Pattern REASON = Pattern.compile(".*\\((.+)\\)", Pattern.DOTALL);

    private final Path path;
    private final Consumer<String> warnings;
    private final boolean regular;
    private FileOutputStream out;
    private long size;
    private boolean open = true;

    /** Opens the file, and makes its folder if need be. {@code warnings} hears if it ends early. */
    public OutputFile(Path path, Consumer<String> warnings) {
        this.path = path;
        this.warnings = warnings;
        try {
            Path folder = path.toAbsolutePath().resolveSibling("");
            if (!Files.exists(folder)) {
                Files.createDirectories(folder);
            }
            out = claim(path);
        } catch (IOException e) {
            throw new InputException("cannot write " + Names.printable(path.toString()) + ": " + reason(e));
        }
        regular = Files.isRegularFile(path);
    }

    /** Whether the two paths lead to one file, which need not exist yet. */
    public static boolean isSame(Path one, Path other) {
        try {
            return Files.isSameFile(
                    one.toAbsolutePath().normalize(), other.toAbsolutePath().normalize());
        } catch (IOException e) {
            return false;
        }
    }

    public boolean isOpen() {
        return open;
    }

    /** False for a pipe or a device, which cannot be rewritten. */
    public boolean isRegular() {
        return regular;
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
            if (size == 0) {
                trim();
            }
            out.write(bytes);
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
            out.close();
            size = Files.size(Files.move(draft, real, StandardCopyOption.ATOMIC_MOVE));
            out = claim(real);
        } catch (IOException e) {
            fail(e);
        }
    }

    /** Closes the file early, and tells the user why. */
    public void abandon(String why) {
        if (open) {
            warnings.accept(Names.printable(path.toString()) + " ends early: " + why);
            close();
        }
    }

    @Override
    public void close() {
        open = false;
        try {
            out.close();
        } catch (IOException e) {
            warnings.accept(Names.printable(path.toString()) + " may be incomplete: " + reason(e));
        }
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
        if (regular) {
            out.getChannel().truncate(size);
        }
    }

    /** A stream rather than a channel, which an interrupt would close. The lock keeps a second run from wiping the file. */
    private static FileOutputStream claim(Path path) throws IOException {
        FileOutputStream stream = new FileOutputStream(path.toFile(), true);
        if (Files.isRegularFile(path) && isTaken(stream)) {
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
