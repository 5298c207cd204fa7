package dev.blemu.cli.exec;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** What the start of an executable file tells about it. */
final class Executable {
    /** The program headers and the notes of any usual executable lie within this. */
    private static final int HEAD_BYTES = 8192;

    private static final int ELF_MAGIC = 0x7F454C46;
    private static final int ELF_HEADER_BYTES = 64;
    private static final int PT_INTERP = 3;
    private static final int SET_UID = 0x800;
    private static final Pattern SCRIPT = Pattern.compile("#![ \t]*([^\\s\\x00]+)");

    /** The ELF note of Go's linker: its type, 4, and its owner's name. */
    private static final String GO_NOTE = "\4\0\0\0Go\0\0";

    private final byte[] head;
    private final boolean changesUser;

    private Executable(byte[] head, boolean changesUser) {
        this.head = head;
        this.changesUser = changesUser;
    }

    /** Nothing if it cannot be read. */
    static Optional<Executable> read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return Optional.of(new Executable(
                    Arrays.copyOf(in.readNBytes(HEAD_BYTES), HEAD_BYTES),
                    ((Integer) Files.getAttribute(file, "unix:mode") & SET_UID) != 0
                            && !Files.getAttribute(file, "unix:uid")
                                    .equals(Files.getAttribute(Path.of("/proc/self"), "unix:uid"))));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** Whether it is an ELF file that has DWARF's line table, by the names of its sections. */
    static boolean hasDebugInfo(Path file) {
        try (FileChannel in = FileChannel.open(file)) {
            ByteBuffer header = bytesAt(in, 0, ELF_HEADER_BYTES);
            long entry = header.getLong(0x28)
                    + (long) Short.toUnsignedInt(header.getShort(0x3E)) * Short.toUnsignedInt(header.getShort(0x3A));
            if (header.duplicate().getInt() != ELF_MAGIC || entry < 0) {
                return false;
            }
            ByteBuffer section = bytesAt(in, entry, ELF_HEADER_BYTES);
            ByteBuffer names = bytesAt(in, section.getLong(0x18) & Long.MAX_VALUE, HEAD_BYTES);
            return StandardCharsets.ISO_8859_1.decode(names).toString().contains("debug_line");
        } catch (IOException e) {
            return false;
        }
    }

    /** Past the file's end they are 0. */
    private static ByteBuffer bytesAt(FileChannel in, long position, int count) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(count).order(ByteOrder.nativeOrder());
        in.read(bytes, position);
        return bytes.clear();
    }

    /** What its first line names, if it is a script. */
    Optional<Path> interpreter() {
        Matcher script = SCRIPT.matcher(new String(head, StandardCharsets.UTF_8));
        return script.lookingAt() ? Optional.of(Path.of(script.group(1))) : Optional.empty();
    }

    boolean isElf() {
        return ByteBuffer.wrap(head).getInt() == ELF_MAGIC;
    }

    boolean fits(Natives natives) {
        return natives.fits(head);
    }

    boolean isForAvr() {
        return FirmwareImage.isForAvr(head);
    }

    boolean changesUser() {
        return changesUser;
    }

    /** Why its calls do not pass through a shared glibc, as the end of a sentence. */
    Optional<String> whyItBypassesGlibc() {
        String text = new String(head, StandardCharsets.ISO_8859_1);
        if (text.contains(GO_NOTE)) {
            return Optional.of("is a Go program");
        }
        if (!hasLoader()) {
            return Optional.of("is statically linked");
        }
        return text.contains("/ld-musl-") ? Optional.of("is built for musl") : Optional.empty();
    }

    private boolean hasLoader() {
        ByteBuffer elf = ByteBuffer.wrap(head).order(ByteOrder.nativeOrder());
        long table = elf.getLong(0x20);
        int entrySize = Short.toUnsignedInt(elf.getShort(0x36));
        return LongStream.range(0, Short.toUnsignedInt(elf.getShort(0x38)))
                .map(entry -> table + entry * entrySize)
                .anyMatch(at -> at < 0 || at > HEAD_BYTES - Integer.BYTES || elf.getInt((int) at) == PT_INTERP);
    }
}
