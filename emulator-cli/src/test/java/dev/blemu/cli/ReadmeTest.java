package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

    @TempDir
    Path folder;

    @TestFactory
    Stream<DynamicTest> eachConsoleBlockPrintsWhatItShows() throws IOException {
        ConsoleSession session = new ConsoleSession(folder);
        String readme = Files.readString(Run.ROOT.resolve("README.md"));
        assertThat(CONSOLE.matcher(readme).results()).hasSizeGreaterThan(4);
        // The blocks before the first heading are for the second terminal, beside a running server.
        return CONSOLE.matcher(readme)
                .results()
                .map(block -> DynamicTest.dynamicTest(
                        block.group(1).lines().findFirst().orElseThrow(),
                        () -> run(session, block.group(1), block.start() < readme.indexOf("\n## "))));
    }

    private void run(ConsoleSession session, String block, boolean besideServer)
            throws IOException, InterruptedException {
        List<String> linked = List.of("examples", "clients");
        for (String name : linked) {
            Files.createSymbolicLink(folder.resolve(name), Run.ROOT.resolve(name));
        }
        try (Server server = new Server("127.0.0.1", 0, Messages.bench("clock", "realtime"), Optional.empty())) {
            String port = String.valueOf(server.address().getPort());
            session.assertPrintsWhatItShows(
                    block.replace("17061", port),
                    besideServer ? Map.of("BLEMU_CONNECT", "127.0.0.1:" + port) : Map.of());
        } finally {
            // JUnit warns about links that lead out of a temporary folder.
            for (String name : linked) {
                Files.delete(folder.resolve(name));
            }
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
