package dev.blemu.core.value;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads text as editors save it: UTF-8, UTF-16 or Windows-1252, with or without a BOM, and any line ends. */
public final class TextFiles {
    private static final int MAX_BYTES = 4 << 20;

    private TextFiles() {}

    /** The file's text, with {@code \n} line ends. */
    public static String read(Path file) {
        return read(file, MAX_BYTES);
    }

    /** The same, with another limit on its size. */
    public static String read(Path file, int maxBytes) {
        String name = Names.printable(file.toString());
        if (Files.isDirectory(file)) {
            throw new InputException(name + ": is a folder, not a file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(maxBytes + 1);
            if (bytes.length > maxBytes) {
                throw new InputException(name + ": is larger than the limit of " + (maxBytes >> 20) + " MiB");
            }
            return decode(bytes, name);
        } catch (IOException e) {
            throw new InputException(name + ": " + reason(e));
        }
    }

    /** A stream's text, line by line as it comes. */
    public static BufferedReader reader(InputStream stream) throws IOException {
        BufferedInputStream in = new BufferedInputStream(stream);
        in.mark(2);
        Charset charset = markedCharset(in.readNBytes(2));
        in.reset();
        BufferedReader reader = new BufferedReader(new InputStreamReader(in, charset));
        reader.mark(1);
        if (reader.read() != 0xFEFF) {
            reader.reset();
        }
        return reader;
    }

    /**
     * The file that {@code name}, written inside {@code file}, refers to. Files come from Windows too, so where nothing
     * has that very name, backslashes and letter case are forgiven.
     */
    public static Path beside(Path file, String name) {
        try {
            Path exact = file.resolveSibling(name);
            return Files.exists(exact)
                    ? exact
                    : ignoringCase(file.resolveSibling(name.replace('\\', '/'))).orElse(exact);
        } catch (InvalidPathException e) {
            throw new InputException(Names.quote(name) + " cannot be a file name here: " + e.getReason());
        }
    }

    /** Why a file operation failed, without the file's name. */
    public static String reason(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (e instanceof FileAlreadyExistsException existing) {
            return existing.getFile() + " is in the way, and is not a folder";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        return String.valueOf(
                e instanceof FileSystemException f && f.getReason() != null ? f.getReason() : e.getMessage());
    }

    private static Optional<Path> ignoringCase(Path path) {
        if (Files.exists(path)) {
            return Optional.of(path);
        }
        Path parent = path.getParent();
        return (parent == null ? Optional.of(Path.of("")) : ignoringCase(parent)).flatMap(folder -> {
            try (Stream<Path> siblings = Files.list(folder)) {
                return siblings.filter(each ->
                                String.valueOf(each.getFileName()).equalsIgnoreCase(String.valueOf(path.getFileName())))
                        .sorted()
                        .findFirst();
            } catch (IOException e) {
                return Optional.empty();
            }
        });
    }

    private static String decode(byte[] bytes, String name) {
        Charset marked = markedCharset(bytes);
        String text;
        try {
            text = marked.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            if (!marked.equals(StandardCharsets.UTF_8)) {
                throw new InputException(name + ": starts as " + marked + " but is cut off or damaged");
            }
            text = new String(bytes, Charset.forName("windows-1252"));
        }
        if (text.indexOf('\0') >= 0) {
            throw new InputException(name + ": is not a text file (it contains NUL bytes)");
        }
        // Joining files leaves a BOM at the start of each part, and DOS tools end a file with Ctrl-Z.
        return text.replace("\uFEFF", "")
                .replace("\u001a", "")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    private static Charset markedCharset(byte[] bytes) {
        int head = bytes.length < 2 ? 0x2020 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
        if (bytes.length >= 4 && (head == 0 || (head == 0xFFFE && bytes[2] == 0 && bytes[3] == 0))) {
            return Charset.forName(head == 0 ? "UTF-32BE" : "UTF-32LE");
        }
        if (head == 0xFFFE || (head & 0xFF) == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return head == 0xFEFF || head >> 8 == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }
}
