package dev.blemu.cli.exec;

import dev.blemu.core.value.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The temporary folder that the processes of one run share. All but the library lies in a folder with a secret name, open
 * to whoever knows it, so that a program may change its user and other users cannot get in.
 */
public final class SessionFolder implements AutoCloseable {
    /** LD_PRELOAD is split at blanks and colons, and the path of a Unix socket has room for 107 bytes. */
    private static final Pattern USABLE = Pattern.compile("/[!-9;-~&&[^$]]{0,45}");

    private final Path outer;
    private final Path inner;

    private SessionFolder(Path outer) {
        this.outer = outer;
        this.inner = outer.resolve(HexFormat.of().toHexDigits(new SecureRandom().nextLong()));
    }

    static SessionFolder create(Map<String, String> environment) {
        List<String> candidates = List.of(
                environment.getOrDefault("TMPDIR", ""),
                "/tmp",
                "/var/tmp",
                "/dev/shm",
                environment.getOrDefault("XDG_RUNTIME_DIR", ""),
                environment.getOrDefault("HOME", ""));
        return candidates.stream()
                .filter(parent -> !parent.isEmpty())
                .flatMap(parent -> within(parent).stream())
                .findFirst()
                .orElseThrow(
                        () -> new InputException(
                                "there is no temporary folder from which a program can be run; set TMPDIR to one"
                                        + " that is writable, is not mounted noexec, and has a short path without blanks or colons"));
    }

    private static Optional<SessionFolder> within(String parent) {
        Optional<SessionFolder> made = Optional.empty();
        try {
            Path real = Path.of(parent).toRealPath();
            if (USABLE.matcher(real.toString()).matches()) {
                SessionFolder folder = new SessionFolder(Files.createTempDirectory(real, "blemu-"));
                made = Optional.of(folder);
                allow(Files.createFile(folder.library()), "rwxr-xr-x");
                allow(Files.createDirectory(folder.inner), "rwxrwxrwx");
                allow(folder.outer, "rwx--x--x");
                // This is false on a file system that is mounted noexec.
                if (Files.isExecutable(folder.library())) {
                    return made;
                }
            }
        } catch (IOException unusable) {
            // The next candidate is tried.
        }
        made.ifPresent(SessionFolder::close);
        return Optional.empty();
    }

    Path library() {
        return outer.resolve(Natives.LIBRARY);
    }

    Path supervisor() {
        return outer.resolve(Natives.SUPERVISOR);
    }

    /** The folder that holds everything. */
    Path root() {
        return outer;
    }

    /** Makes a socket that the run's processes can connect to. */
    ServerSocketChannel listen(String name) throws IOException {
        ServerSocketChannel channel = ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                .bind(UnixDomainSocketAddress.of(inner.resolve(name)));
        allow(inner.resolve(name), "rw-rw-rw-");
        return channel;
    }

    Path path() {
        return inner;
    }

    static void allow(Path file, String permissions) throws IOException {
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(permissions));
    }

    @Override
    public void close() {
        try (Stream<Path> files = Files.walk(outer)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
        } catch (IOException | UncheckedIOException busy) {
            // The supervisor has got there first, or the program has left what only another user may delete.
        }
    }
}
