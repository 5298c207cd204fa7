package dev.blemu.core.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
    private static final String TEXT = "set ambient 85°C\nwait 24µs\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "UTF-8, false",
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "UTF-32LE, true",
        "UTF-32BE, true",
        "windows-1252, false"
    })
    void everyEncodingAndLineEndReadsAlike(Charset charset, boolean mark) throws IOException {
        for (String lineEnd : List.of("\n", "\r\n", "\r")) {
            assertThat(read(((mark ? "\uFEFF" : "") + TEXT.replace("\n", lineEnd)).getBytes(charset)))
                    .isEqualTo(TEXT);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aStreamLosesItsByteOrderMarkToo(Charset charset) throws IOException {
        assertThat(TextFiles.reader(new ByteArrayInputStream(("\uFEFF" + TEXT).getBytes(charset)))
                        .lines())
                .containsExactlyElementsOf(TEXT.lines().toList());
    }

    @Test
    void whatIsNotTextIsRefusedByName() {
        assertThatThrownBy(() -> read(new byte[] {0x7F, 'E', 'L', 'F', 0}))
                .hasMessageContaining("file.txt: is not a text file");
        assertThatThrownBy(() -> read(new byte[] {-1, -2, 'a', 0, 'b'})).hasMessageContaining("cut off");
        assertThatThrownBy(() -> read(new byte[5 << 20])).hasMessageContaining("larger than the limit of 4 MiB");
        assertThatThrownBy(() -> TextFiles.read(folder)).hasMessageContaining("is a folder");
        assertThatThrownBy(() -> TextFiles.read(folder.resolve("gone")))
                .hasMessageEndingWith("gone: no such file or folder");
    }

    @Test
    void aWindowsPathFindsItsFile() throws IOException {
        Path file = Files.writeString(
                Files.createDirectory(folder.resolve("common")).resolve("start.blemu"), "found");
        assertThat(TextFiles.beside(folder.resolve("main.blemu"), "Common\\START.blemu"))
                .hasSameTextualContentAs(file);
    }

    private String read(byte[] bytes) throws IOException {
        return TextFiles.read(Files.write(folder.resolve("file.txt"), bytes));
    }
}
