package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.server.Catalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code boards FILE}. */
class BoardsCommandTest {
    @TempDir
    Path folder;

    static Stream<String> boards() {
        return Catalog.boards().keySet().stream();
    }

    @ParameterizedTest
    @MethodSource("boards")
    void aFileIsPrintedMergedAndReadsBackTheSame(String base) throws IOException {
        Path file = Files.writeString(folder.resolve("mine.json"), """
                // A warm one.
                { /* It is like the built-in one. */ "extends": "%s",
                  "description": "warm: #1, 'null' [x]", "ambient": "-5C", // but for this
                }
                """.formatted(base));
        String merged = Run.of("boards", file.toString()).out();
        assertThat(merged).contains("\nambient: -5C\n", "\nchips:\n").doesNotContain("extends");
        Path copy = Files.writeString(folder.resolve("copy.yaml"), merged);
        assertThat(Run.of("boards", copy.toString(), "--json")).isEqualTo(Run.of("boards", file.toString(), "--json"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{“extends”: “lt3596”}",
                "{\"extends\": “lt3596”}",
                "extends: “lt3596”",
                "“extends”: lt3596",
                "extends: lt3596\nambient: ‘25C’",
                "extends: “base.yaml”"
            })
    void curlyQuotesAreNamed(String text) throws IOException {
        assertThat(Run.of(
                                "boards",
                                Files.writeString(folder.resolve("mine.yaml"), text)
                                        .toString())
                        .err())
                .contains("mine.yaml:", "curly quotes");
    }
}
