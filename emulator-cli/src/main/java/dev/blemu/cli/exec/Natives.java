package dev.blemu.cli.exec;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The supervisor and the preload library. They come in a jar, and each run gets copies at a path that the kernel can run. */
public final class Natives implements Runner {
    static final String LIBRARY = "libblemu-preload.so";
    static final String SUPERVISOR = "blemu-supervisor";

    private final byte[] supervisor;
    private final byte[] library;

    private Natives(byte[] supervisor, byte[] library) {
        this.supervisor = supervisor;
        this.library = library;
    }

    /** Those that were built with blemu, or those that BLEMU_SUPERVISOR and BLEMU_PRELOAD_LIBRARY name. */
    public static Natives find(Map<String, String> environment) {
        return new Natives(
                read(SUPERVISOR, environment.getOrDefault("BLEMU_SUPERVISOR", "")),
                read(LIBRARY, environment.getOrDefault("BLEMU_PRELOAD_LIBRARY", "")));
    }

    static String resource(String name) {
        return "/blemu-linux/" + System.getProperty("os.arch") + "/" + name;
    }

    @Override
    public List<String> install(SessionFolder folder, Program program) throws IOException {
        Files.write(folder.library(), library);
        SessionFolder.allow(Files.write(folder.supervisor(), supervisor), "rwx------");
        return Stream.concat(
                        Stream.of(folder.supervisor(), folder.root(), folder.path(), program.file())
                                .map(String::valueOf),
                        program.command().stream())
                .toList();
    }

    /** Whether a program with this ELF header has the supervisor's word size, byte order and processor. */
    boolean fits(byte[] header) {
        return IntStream.of(4, 5, 18, 19).allMatch(at -> at < supervisor.length && header[at] == supervisor[at]);
    }

    private static byte[] read(String name, String instead) {
        try (InputStream in = instead.isEmpty()
                ? Natives.class.getResourceAsStream(resource(name))
                : Files.newInputStream(Path.of(instead))) {
            if (in == null || !System.getProperty("os.name").equals("Linux")) {
                throw new InputException(
                        "this blemu was built without its supervisor and preload library, which need Linux on x86-64 or AArch64,"
                                + " glibc 2.34 and a C compiler; install one (Debian: gcc and libc6-dev), run 'touch clients/linux/pom.xml', and try again");
            }
            return in.readAllBytes();
        } catch (IOException e) {
            throw new InputException(
                    "cannot read " + Names.printable(instead.isEmpty() ? name : instead) + ": " + TextFiles.reason(e));
        }
    }
}
