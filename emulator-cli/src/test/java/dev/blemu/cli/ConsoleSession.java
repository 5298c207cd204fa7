package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the manual's {@code console} blocks in a folder, where {@code ./blemu} and {@code blemu} are the code under test. */
final class ConsoleSession {
    /** A line that starts with the prompt, and its here-document if it has one. All other lines are output. */
    private static final Pattern COMMAND = Pattern.compile("(?ms)^\\$ ([^\n]*<<'EOF'.*?^EOF|[^\n]*)\n");

    private final Path folder;

    ConsoleSession(Path folder) throws IOException {
        this.folder = folder;
        String java =
                Run.process().command().stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
        Path launcher = Files.writeString(folder.resolve("blemu"), "#!/bin/sh\nexec " + java + " \"$@\"\n");
        assertThat(launcher.toFile().setExecutable(true)).isTrue();
    }

    /** Every command must succeed. The test is skipped if the block uses a tool that is not installed. */
    void assertPrintsWhatItShows(String block, Map<String, String> environment)
            throws IOException, InterruptedException {
        Stream.of("nc", "cc", "i2cget", "python3")
                .filter(tool -> block.contains(" " + tool + " "))
                .forEach(Tools::need);
        if (block.contains(" exec ")) {
            Tools.need("cc");
        }
        String script = COMMAND.matcher(block)
                .results()
                .map(command -> command.group(1))
                .collect(Collectors.joining("\n"));
        ProcessBuilder shell = Run.process().command("sh", "-ec", script).directory(folder.toFile());
        shell.environment().put("PATH", folder + ":" + System.getenv("PATH"));
        shell.environment().put("PYTHONDONTWRITEBYTECODE", "1");
        shell.environment().putAll(environment);
        Process process = shell.redirectErrorStream(true).start();
        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .isEqualTo(COMMAND.matcher(block).replaceAll(""));
        assertThat(process.waitFor()).isZero();
    }
}
