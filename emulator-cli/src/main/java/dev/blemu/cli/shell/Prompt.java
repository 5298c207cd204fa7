package dev.blemu.cli.shell;

import dev.blemu.cli.command.Remote;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** Feeds a {@link Shell} from a terminal, with line editing, completion, and a history that is kept between runs. */
public final class Prompt {
    private Prompt() {}

    public static void run(Shell shell, Remote remote, Path history) throws IOException {
        try (Terminal terminal = TerminalBuilder.builder()
                .system(true)
                .encoding(StandardCharsets.UTF_8)
                .dumb(true)
                .build()) {
            LineReader reader = LineReaderBuilder.builder()
                    .terminal(terminal)
                    .appName("blemu")
                    .variable(LineReader.HISTORY_FILE, history)
                    .option(LineReader.Option.CASE_INSENSITIVE, true)
                    .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                    .completer((unused, line, candidates) -> Completions.after(
                                    line.words().subList(0, line.wordIndex()), remote.description())
                            .forEach(word -> candidates.add(
                                    new Candidate(word, word, null, null, null, null, !word.endsWith("=")))))
                    .build();
            boolean more = true;
            while (more) {
                try {
                    more = shell.accept(reader.readLine(shell.isOpen() ? "  ...> " : "blemu> "));
                } catch (UserInterruptException e) {
                    shell.cancel();
                } catch (EndOfFileException e) {
                    more = false;
                }
            }
        }
    }
}
