package dev.blemu.cli.exec;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;

/** The bytes of the preload library. They come in a jar, and each session gets a copy at a path that the loader can take. */
public final class PreloadLibrary {
    static final String FILE = "libblemu-preload.so";
    static final String KEEPER = "blemu-keeper";

    private final byte[] bytes;

    private PreloadLibrary(byte[] bytes) {
        this.bytes = bytes;
    }

    /** The library that was built with blemu, or the one that BLEMU_PRELOAD_LIBRARY names. */
    public static PreloadLibrary find(Map<String, String> environment) {
        String named = environment.getOrDefault("BLEMU_PRELOAD_LIBRARY", "");
        String resource = resource(FILE);
        try (InputStream in = named.isEmpty()
                ? PreloadLibrary.class.getResourceAsStream(resource)
                : Files.newInputStream(Path.of(named))) {
            if (in == null
                    || PreloadLibrary.class.getResource(resource(KEEPER)) == null
                    || !System.getProperty("os.name").equals("Linux")) {
                throw new InputException(
                        "this blemu was built without its preload library, which needs 64-bit Linux, glibc 2.34 and a C"
                                + " compiler; install one (Debian: gcc and libc6-dev), run 'touch clients/c/pom.xml', and try again");
            }
            return new PreloadLibrary(in.readAllBytes());
        } catch (IOException e) {
            throw new InputException(
                    "cannot read " + Names.printable(named.isEmpty() ? resource : named) + ": " + TextFiles.reason(e));
        }
    }

    void copyTo(Path file) throws IOException {
        Files.write(file, bytes);
    }

    /** Copies the helper that is built with the library. */
    void copyKeeperTo(Path file) throws IOException {
        try (InputStream in = requireNonNull(PreloadLibrary.class.getResourceAsStream(resource(KEEPER)))) {
            Files.copy(in, file);
        }
    }

    /** Whether a program with this ELF header has the library's word size, byte order and processor. */
    boolean fits(byte[] header) {
        return IntStream.of(4, 5, 18, 19).allMatch(at -> at < bytes.length && header[at] == bytes[at]);
    }

    private static String resource(String name) {
        return "/blemu-c/" + System.getProperty("os.arch") + "/" + name;
    }
}
