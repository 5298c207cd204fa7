package dev.blemu.cli.shell;

import dev.blemu.cli.command.Remote;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** Feeds a {@link Shell} from a terminal, with line editing, completion, and a history that is kept between runs. */
public final class Prompt {
    private static final long NEWS_MILLIS = 100;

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
                    .completer((unused, line, candidates) -> candidates(shell, remote, line)
                            .forEach(word -> candidates.add(
                                    new Candidate(word, word, null, null, null, null, !word.endsWith("=")))))
                    .build();
            // While a line is being typed, the reader handles Ctrl-C itself.
            shell.allowInterrupts();
            terminal.handle(Terminal.Signal.INT, signal -> shell.interrupt());
            ScheduledExecutorService watcher = Executors.newSingleThreadScheduledExecutor();
            ScheduledFuture<?> watching = watcher.scheduleWithFixedDelay(
                    () -> showNews(shell, reader), NEWS_MILLIS, NEWS_MILLIS, TimeUnit.MILLISECONDS);
            try {
                readLines(shell, reader);
            } finally {
                watching.cancel(false);
                watcher.shutdown();
            }
        }
    }

    private static void readLines(Shell shell, LineReader reader) {
        boolean more = true;
        while (more) {
            try {
                String line = reader.readLine(shell.isOpen() ? "  ...> " : "blemu> ");
                synchronized (shell) {
                    more = shell.accept(line);
                }
            } catch (UserInterruptException e) {
                shell.cancel();
            } catch (EndOfFileException e) {
                more = false;
            }
        }
    }

    /** On a bench that others use, or whose clock runs, events come while the prompt waits. If the server has gone, the next command says so. */
    private static void showNews(Shell shell, LineReader reader) {
        List<String> news;
        synchronized (shell) {
            news = shell.news();
        }
        news.forEach(reader::printAbove);
    }

    private static List<String> candidates(Shell shell, Remote remote, ParsedLine line) {
        synchronized (shell) {
            return Completions.after(line.words().subList(0, line.wordIndex()), remote.description());
        }
    }
}
