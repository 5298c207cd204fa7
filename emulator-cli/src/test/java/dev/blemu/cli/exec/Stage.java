package dev.blemu.cli.exec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.blemu.cli.Run;
import dev.blemu.server.Server;
import dev.blemu.testing.Tools;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A server and a folder for a class of tests, which build programs and run them under {@code exec} in this process. */
public final class Stage implements BeforeAllCallback, AfterAllCallback {
    static final Path CLIENT = Run.ROOT.resolve("clients/c/src/main/client");

    static final String UNUSED = "blemu: warning: the program never opened an emulated device; its bus is /dev/i2c-1\n";
    static final Path TESTS = Run.ROOT.resolve("clients/linux/src/test");

    private Server server;
    private Path folder;

    @Override
    public void beforeAll(ExtensionContext context) throws IOException {
        Tools.need("cc");
        Tools.need(Natives.class.getResource(Natives.resource(Natives.SUPERVISOR)) != null, "the supervisor");
        server = Server.onLoopback();
        folder = Files.createTempDirectory("stage-");
    }

    @Override
    public void afterAll(ExtensionContext context) throws IOException {
        if (folder != null) {
            server.close();
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            }
        }
    }

    public String address() {
        return Server.hostAndPort(server.address());
    }

    public Path file(String name) {
        return folder.resolve(name);
    }

    public String write(String name, String text) throws IOException {
        return Files.writeString(file(name), text).toString();
    }

    /** The ways in that this machine allows. */
    static List<String> ways() {
        return Run.hasSupervisor() ? List.of("syscall", "preload") : List.of("preload");
    }

    static void needSupervisor() {
        assumeTrue(Run.hasSupervisor(), "this machine refuses the supervisor");
    }

    /** Compiles a program, and gives its path. */
    public String compile(String name, Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                "cc",
                "-Wall",
                "-Wextra",
                "-Werror",
                "-I",
                CLIENT.toString(),
                "-o",
                file(name).toString()));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        Run run = finish(new ProcessBuilder(command).redirectErrorStream(true).start());
        assertThat(run.status()).as(run.out()).isZero();
        return file(name).toString();
    }

    /** Runs a subcommand of blemu against the stage's server. */
    public Run blemu(String subcommand, List<String> arguments) {
        List<String> all = new ArrayList<>(List.of(subcommand, "--connect", address()));
        all.addAll(arguments);
        return Run.with(
                Map.of("PATH", "/usr/bin:/bin:/usr/sbin", "STAGE", folder.toString()), "", all.toArray(String[]::new));
    }

    /** Runs a shell script on a new bench. What it prints on either stream is the output; the errors are blemu's own. */
    public Run shell(String script, String... options) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("--clock", "manual", "--timeout", "50s"));
        arguments.addAll(List.of(options));
        Path output = Path.of(write("output", ""));
        arguments.addAll(List.of("--", "bash", "-c", "cd \"$STAGE\"; exec </dev/null >output 2>&1\n" + script));
        Run run = blemu("exec", arguments);
        return new Run(run.status(), Files.readString(output), run.err());
    }

    /** Reads a process's output, which must be small, and waits for it. */
    public static Run finish(Process process) throws IOException {
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Run(process.onExit().join().exitValue(), out, err);
    }
}
