package dev.blemu.cli.exec;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A command that has been found to be one whose calls can be reached. */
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

    private final Path file;
    private final List<String> command;

    private final Intercept wanted;
    private final Optional<String> beyondPreloading;

    private Program(Path file, List<String> command, Intercept wanted, Optional<String> beyondPreloading) {
        this.wanted = wanted;
        this.beyondPreloading = beyondPreloading;
        this.file = file;
        this.command = command;
    }

    /** Debian keeps the I2C tools in /usr/sbin, which is not on an ordinary user's PATH, so that is searched last. */
    public static Program find(List<String> command, Map<String, String> environment, Natives natives, Intercept way) {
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
                    NOT_EXECUTABLE,
                    name,
                    Files.isDirectory(file)
                            ? "it is a folder"
                            : "it is not executable"
                                    + (Names.fold(name).endsWith(".hex")
                                            ? "; firmware needs --mcu " + AvrRunner.MCU
                                            : ""));
        }
        Optional<String> beyondPreloading = check(file, natives, true);
        if (way == Intercept.PRELOAD && beyondPreloading.isPresent()) {
            throw new InputException(
                    beyondPreloading.get() + ", so no library can be preloaded into it; use --intercept syscall");
        }
        return new Program(file, command, way, beyondPreloading);
    }

    /** A firmware image, which takes no arguments. */
    public static Program firmware(List<String> command) {
        if (command.size() > 1) {
            throw new InputException("firmware takes no arguments, but " + Names.quote(command.get(1))
                    + " follows it; options go before the image");
        }
        Path file = Path.of(command.get(0));
        if (!Files.exists(file)) {
            throw new NotRunnable(NOT_FOUND, command.get(0), "no such file");
        }
        return new Program(file, command, Intercept.AUTO, Optional.empty());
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

    /** Another command, whose calls are reached in the same way. */
    Program replacedBy(Path otherFile, List<String> otherCommand) {
        return new Program(otherFile, otherCommand, wanted, beyondPreloading);
    }

    /** A program that the library cannot reach gets no fallback. */
    Intercept intercept() {
        return beyondPreloading.isPresent() ? Intercept.SYSCALL : wanted;
    }

    InputException supervisorRefused(String why) {
        return new InputException("this machine refuses the supervisor (" + why + ")"
                + beyondPreloading
                        .map(problem -> ", and " + problem + ", so preloading is no way out")
                        .orElse("") + ". The supervisor needs Linux 5.19, and in Docker --cap-add SYS_PTRACE");
    }

    NotRunnable failedToStart(String reason) {
        return new NotRunnable(NOT_EXECUTABLE, command.get(0), reason);
    }

    static Optional<Path> search(String name, String folders) {
        return Stream.of(folders.split(":", -1))
                .map(folder -> Path.of(folder.isEmpty() ? "." : folder, name))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst();
    }

    /** Refuses a file that nothing can reach, and says why the preload library cannot, if that is so. */
    private static Optional<String> check(Path file, Natives natives, boolean mayBeScript) {
        Optional<Executable> read = Executable.read(file);
        if (read.isEmpty()) {
            // It may be executable without being readable. Whatever is really wrong shows when it is started.
            return Optional.empty();
        }
        Executable executable = read.get();
        Optional<Path> interpreter = executable.interpreter().filter(path -> mayBeScript);
        if (interpreter.isPresent()) {
            if (!Files.exists(interpreter.get())) {
                throw new NotRunnable(
                        NOT_EXECUTABLE,
                        file.toString(),
                        "its interpreter " + Names.quote(interpreter.get().toString()) + " does not exist");
            }
            return check(interpreter.get(), natives, false);
        }
        if (!executable.isElf()) {
            return Optional.empty();
        }
        String name = Names.printable(file.toString());
        if (!executable.fits(natives) || executable.changesUser()) {
            throw new InputException(name
                    + (executable.changesUser()
                            ? " is set-user-ID, which puts its calls out of reach; run it without that bit"
                            : " is built for another processor; "
                                    + (executable.isForAvr()
                                            ? "run it with --mcu " + AvrRunner.MCU
                                            : "build it for this machine"))
                    + ", or use 'blemu serve' with the C client (docs/c-client.md) or with --usbip-port");
        }
        return executable.whyItBypassesGlibc().map(why -> name + " " + why);
    }
}
