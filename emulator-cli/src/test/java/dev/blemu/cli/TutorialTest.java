package dev.blemu.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows the tutorial from top to bottom, as a reader would: it saves each file and runs each console block. */
class TutorialTest {
    /** A code block. It is a file if the text before it ends with a name in backticks and a colon. */
    private static final Pattern BLOCK = Pattern.compile("(?ms)(?:`([\\w./-]+)`:\n\n)?^```(\\w+)\n(.*?)^```");

    @TempDir
    Path folder;

    @Test
    void eachStepPrintsWhatItShows() throws IOException, InterruptedException {
        Tools.need("cc");
        ConsoleSession session = new ConsoleSession(folder);
        List<MatchResult> blocks = BLOCK.matcher(Files.readString(Run.ROOT.resolve("docs/tutorial.md")))
                .results()
                .toList();
        assertThat(blocks).extracting(block -> block.group(2)).contains("c", "console", "blemu");

        for (MatchResult block : blocks) {
            String fileName = block.group(1);
            String text = block.group(3);
            if (block.group(2).equals("console")) {
                session.assertPrintsWhatItShows(text, Map.of());
            } else if (fileName != null) {
                Path file = folder.resolve(fileName);
                Files.createDirectories(file.getParent());
                Files.writeString(file, text);
            }
        }
    }
}
