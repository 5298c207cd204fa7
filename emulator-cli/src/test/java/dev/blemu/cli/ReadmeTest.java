package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.Server;
import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs the README as a reader would, and follows the manual's links. */
class ReadmeTest {
    private static final Pattern CONSOLE = Pattern.compile("(?ms)^```console\n(.*?)^```");
    private static final Pattern COMMAND = Pattern.compile("(?ms)^\\$ ([^\n]*<<'EOF'.*?^EOF|[^\n]*)\n");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

    @TempDir
    Path folder;

    @TestFactory
    Stream<DynamicTest> eachConsoleBlockPrintsWhatItShows() throws IOException {
        String java =
                Run.process().command().stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
        assertThat(Files.writeString(folder.resolve("blemu"), "#!/bin/sh\nexec " + java + " \"$@\"\n")
                        .toFile()
                        .setExecutable(true))
                .isTrue();
        for (String shared : List.of("examples", "clients")) {
            Files.createSymbolicLink(folder.resolve(shared), Run.ROOT.resolve(shared));
        }
        String readme = Files.readString(Run.ROOT.resolve("README.md"));
        assertThat(CONSOLE.matcher(readme).results()).hasSizeGreaterThan(4);
        // The blocks before the first heading are for the second terminal, beside a running server.
        return CONSOLE.matcher(readme)
                .results()
                .map(block -> DynamicTest.dynamicTest(
                        block.group(1).lines().findFirst().orElseThrow(),
                        () -> run(block.group(1), block.start() < readme.indexOf("\n## "))));
    }

    private void run(String block, boolean besideServer) throws IOException, InterruptedException {
        Stream.of("nc", "cc", "i2cget", "python3")
                .filter(tool -> block.contains(" " + tool + " "))
                .forEach(Tools::need);
        if (block.contains(" exec ")) {
            Tools.need("cc");
        }
        try (Server server = new Server("127.0.0.1", 0, Messages.bench("clock", "realtime"), Optional.empty())) {
            String port = String.valueOf(server.address().getPort());
            String script = COMMAND.matcher(block)
                    .results()
                    .map(command -> command.group(1))
                    .collect(Collectors.joining("\n"));
            ProcessBuilder shell = Run.process()
                    .command("sh", "-ec", script.replace("17061", port))
                    .directory(folder.toFile());
            if (besideServer) {
                shell.environment().put("BLEMU_CONNECT", "127.0.0.1:" + port);
            }
            shell.environment().put("PYTHONDONTWRITEBYTECODE", "1");
            Process process = shell.redirectErrorStream(true).start();
            assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .isEqualTo(COMMAND.matcher(block).replaceAll(""));
            assertThat(process.waitFor()).isZero();
        }
    }

    @Test
    void everyLinkLeadsSomewhereAndEveryPageIsListed() throws IOException {
        List<Path> pages;
        try (Stream<Path> docs = Files.list(Run.ROOT.resolve("docs"))) {
            pages = docs.filter(page -> page.toString().endsWith(".md"))
                    .collect(Collectors.toCollection(ArrayList::new));
        }
        assertThat(Files.readString(Run.ROOT.resolve("README.md")))
                .contains(pages.stream()
                        .map(page -> "(docs/" + page.getFileName() + ")")
                        .toList());
        Stream.of("README.md", "CONTRIBUTING.md", "protocol-spec/SPEC.md")
                .map(Run.ROOT::resolve)
                .forEach(pages::add);
        for (Path page : pages) {
            for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                assertThat(target).as("a link in " + page.getFileName()).exists();
                if (link.group(2) != null) {
                    assertThat(anchors(target))
                            .as("a link in " + page.getFileName())
                            .contains(link.group(2));
                }
            }
        }
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("[^a-z0-9 _-]", "")
                        .strip()
                        .replace(' ', '-'))
                .toList();
    }
}
