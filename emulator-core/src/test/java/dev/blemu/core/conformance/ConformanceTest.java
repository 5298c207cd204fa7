package dev.blemu.core.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Holds each model to its data sheet, row by row, and writes the manual's fidelity table from the same rows. */
class ConformanceTest {
    private static final String REGENERATE = "mvn -pl emulator-core test -Dtest=ConformanceTest -Dblemu.regenerate";

    private static final List<Sheet> SHEETS =
            List.of(new Max17061Sheet(), new Max859xSheet(), new Max1582Sheet(), new Max157xSheet(), new Lt3596Sheet());

    private static final String HEADER = """
            # Fidelity to the data sheets

            Every row of the electrical tables, with the worked examples and the main figures of the text. Each row that is modelled
            or assumed is a test, which sees the model only through a bench's pins, probes and registers (and `check`, where the note
            says so). Nothing here was measured on silicon.

            - Three values are the minimum, the typical and the maximum; for the model, `--corner min`, `typ` and `max`. A corner takes
              that column of every table at once, and the typical value where the column is blank.
            - A test holds the typical value to 0.5 %%, keeps every corner within the limits, and has the corners reach them to 0.2 %%.
              It allows more only for an indirect measurement, or for a reason in the note.
            - "Works there" marks a range that the user must keep to. It is tried at each stated value, at all three corners,
              and at values outside the range, where the chip must fail, warn or not pass `check`.
            - "Assumed" marks a row on which the model goes beyond the data sheet. Each chip's page lists its other assumptions.

            This page is generated, and a test fails when it is stale:

            ```sh
            %s
            ```
            """.formatted(REGENERATE);

    @TestFactory
    Stream<DynamicTest> theModelKeepsToEachRow() {
        return SHEETS.stream()
                .flatMap(sheet -> sheet.rows().stream()
                        .filter(Row::hasCase)
                        .map(row -> DynamicTest.dynamicTest(sheet.title() + ": " + row.name(), row::verify)));
    }

    @Test
    void theFidelityPageIsCurrent() throws IOException {
        Path file = Path.of(System.getProperty("blemu.root"), "docs", "fidelity.md");
        String page = SHEETS.stream().map(Sheet::section).collect(Collectors.joining("", HEADER, ""));
        if (System.getProperty("blemu.regenerate") != null) {
            Files.writeString(file, page);
        }
        assertThat(file)
                .as("docs/fidelity.md; to regenerate it: %s", REGENERATE)
                .usingCharset(StandardCharsets.UTF_8)
                .hasContent(page);
    }
}
