package dev.blemu.cli.exec;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A command that has been found to be one that the library can be loaded into. */
public final class Program {
    /** The command cannot be run. Its status is the one that a shell would give. */
    public static final class NotRunnable extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final int status;

        NotRunnable(int status, String command, String reason) {
            super("cannot run " + Names.quote(command) + ": " + reason, null, false, false);
            this.status = status;
        }

        public int status() {
            return status;
        }
    }

    private static final int NOT_EXECUTABLE = 126;
    private static final int NOT_FOUND = 127;

    /** The program headers of any usual executable lie within this. */
    private static final int HEAD_BYTES = 8192;

    private static final int ELF_MAGIC = 0x7F454C46;
    private static final int PT_INTERP = 3;
    private static final int SET_UID = 0x800;

    private final Path file;
    private final List<String> command;

    private Program(Path file, List<String> command) {
        this.file = file;
        this.command = command;
    }

    /** Debian keeps the I2C tools in /usr/sbin, which is not on an ordinary user's PATH, so that is searched last. */
    public static Program find(List<String> command, Map<String, String> environment, PreloadLibrary library) {
        String name = command.get(0);
        Optional<Path> onPath = name.contains("/")
                ? Optional.of(Path.of(name))
                : search(name, environment.getOrDefault("PATH", "/usr/bin:/bin"));
        Path file = onPath.or(() -> search(name, "/usr/sbin:/sbin"))
                .filter(Files::exists)
                .orElseThrow(() -> new NotRunnable(
                        NOT_FOUND, name, name.contains("/") ? "no such file" : "it is not on the PATH"));
        if (Files.isDirectory(file) || !Files.isExecutable(file)) {
            throw new NotRunnable(
                    NOT_EXECUTABLE, name, Files.isDirectory(file) ? "it is a folder" : "it is not executable");
        }
        check(file, library, true);
        return new Program(file, command);
    }

    /** The program's own file, and each argument that names one, such as an interpreter's script. */
    public List<Path> files() {
        return Stream.concat(
                        Stream.of(file),
                        command.stream()
                                .skip(1)
                                .flatMap(argument -> Stream.of(argument, argument.substring(argument.indexOf('=') + 1)))
                                .map(Path::of))
                .toList();
    }

    /** With a slash in it, so that it is not looked for again. */
    Path file() {
        return file.getParent() == null ? Path.of(".").resolve(file) : file;
    }

    List<String> command() {
        return command;
    }

    NotRunnable failedToStart(String reason) {
        return new NotRunnable(NOT_EXECUTABLE, command.get(0), reason);
    }

    private static Optional<Path> search(String name, String folders) {
        return Stream.of(folders.split(":", -1))
                .map(folder -> Path.of(folder.isEmpty() ? "." : folder, name))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst();
    }

    private static void check(Path file, PreloadLibrary library, boolean mayBeScript) {
        byte[] head;
        boolean changesUser;
        try (InputStream in = Files.newInputStream(file)) {
            head = Arrays.copyOf(in.readNBytes(HEAD_BYTES), HEAD_BYTES);
            changesUser = ((Integer) Files.getAttribute(file, "unix:mode") & SET_UID) != 0
                    && !Files.getAttribute(file, "unix:uid")
                            .equals(Files.getAttribute(Path.of("/proc/self"), "unix:uid"));
        } catch (IOException e) {
            // It may be executable without being readable. Whatever is really wrong shows when it is started.
            return;
        }
        Matcher script = Pattern.compile("#![ \t]*([^\\s\\x00]+)").matcher(new String(head, StandardCharsets.UTF_8));
        if (mayBeScript && script.lookingAt()) {
            if (!Files.exists(Path.of(script.group(1)))) {
                throw new NotRunnable(
                        NOT_EXECUTABLE,
                        file.toString(),
                        "its interpreter " + Names.quote(script.group(1)) + " does not exist");
            }
            check(Path.of(script.group(1)), library, false);
        } else if (ByteBuffer.wrap(head).getInt() == ELF_MAGIC) {
            String problem = !library.fits(head)
                    ? "is built for another processor, so the library cannot be loaded into it; build it for this machine"
                    : !hasLoader(head)
                            ? "is statically linked, so no library can be preloaded into it; link it dynamically"
                            : changesUser
                                    ? "is set-user-ID, so the loader ignores LD_PRELOAD; run it without that bit"
                                    : "";
            if (!problem.isEmpty()) {
                throw new InputException(Names.printable(file.toString()) + " " + problem
                        + ", or use 'blemu serve' with the C client (docs/c-client.md) or with --usbip-port");
            }
        }
    }

    private static boolean hasLoader(byte[] head) {
        ByteBuffer elf = ByteBuffer.wrap(head).order(ByteOrder.nativeOrder());
        long table = elf.getLong(0x20);
        int entrySize = Short.toUnsignedInt(elf.getShort(0x36));
        return LongStream.range(0, Short.toUnsignedInt(elf.getShort(0x38)))
                .map(entry -> table + entry * entrySize)
                .anyMatch(at -> at < 0 || at > HEAD_BYTES - Integer.BYTES || elf.getInt((int) at) == PT_INTERP);
    }
}
