package dev.blemu.cli.subcommand;

import dev.blemu.cli.console.Console;
import dev.blemu.cli.options.OrderedEnd;
import dev.blemu.cli.output.FileKind;
import dev.blemu.cli.output.Outputs;
import dev.blemu.cli.output.ReportFile;
import dev.blemu.cli.script.ScriptReader;
import dev.blemu.cli.script.ScriptWriter;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.capture.Captures;
import dev.blemu.server.file.OutputFile;
import dev.blemu.server.record.Replay;
import dev.blemu.server.record.ReplayListener;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code replay}: runs a recording again, and turns it into waveforms or a script. */
final class ReplayCommand extends Subcommand {
    private static final String STANDARD_OUTPUT = "-";
    private static final String BOARD_OPTION = "--to-script's board";

    @Parameters(arity = "0..1", paramLabel = "RECORDING", description = "A file made with --record.")
    private @Nullable Path recording;

    @Option(names = "--vcd", paramLabel = "FILE", description = "Write the run's waveforms.")
    private @Nullable Path vcd;

    @Option(
            names = "--to-script",
            arity = "0..1",
            fallbackValue = STANDARD_OUTPUT,
            paramLabel = "FILE",
            description = "Write the run as a .blemu script. Default: to standard output.")
    private @Nullable Path toScript;

    @Override
    public int run(Console console) {
        // In "replay --to-script run.jsonl", the option has taken the recording for its own value.
        Path source = recording == null ? toScript : recording;
        if (source == null || source.toString().equals(STANDARD_OUTPUT)) {
            throw new InputException("the recording is missing; see 'blemu replay --help'");
        }
        Optional<Path> script = Optional.ofNullable(toScript)
                .filter(file -> recording != null && !file.toString().equals(STANDARD_OUTPUT));
        Optional<Path> waveforms = Optional.ofNullable(vcd);
        Outputs outputs = new Outputs().reading(List.of(source));
        script.ifPresent(file -> new ReportFile(
                isOurs(file)
                        ? outputs.allowAgain("--to-script", file, FileKind.SCRIPT)
                        : outputs.allow("--to-script", file)));
        boolean replacesOurs = script.filter(Files::exists).isPresent();
        Optional<ScriptWriter> writer = toScript == null ? Optional.empty() : Optional.of(new ScriptWriter());
        Replay.Verdict verdict;
        Captures captures =
                new Captures(new Captures.Targets(waveforms, Optional.empty()), outputs::allow, console::warn);
        OrderedEnd ending = new OrderedEnd(() -> {}, captures);
        try (ending) {
            verdict = Replay.of(source, captures::next, writer.isPresent() ? writer.get() : ReplayListener.NONE);
        }
        boolean printsScript = toScript != null && script.isEmpty();
        PrintWriter report = printsScript ? console.err() : console.out();
        if (verdict.difference().isPresent()) {
            report.println(verdict.difference().get());
            return Console.FAILED;
        }
        verdict.note().ifPresent(console::warn);
        writer.map(ScriptWriter::text)
                .ifPresent(text -> write(
                        console,
                        text,
                        script,
                        board -> replacesOurs
                                ? outputs.allowAgain(BOARD_OPTION, board, FileKind.BOARD)
                                : outputs.allow(BOARD_OPTION, board)));
        report.println("replayed " + verdict.inputs() + (verdict.inputs() == 1 ? " input" : " inputs") + " over "
                + Format.nanos(verdict.nanos()) + " of bench time with no difference");
        return Console.DONE;
    }

    /** Whether the file is new, or a script that this command has made. */
    private static boolean isOurs(Path script) {
        return !Files.isRegularFile(script)
                || script.toFile().length() == 0
                || FileKind.head(script).startsWith(ScriptWriter.HEADING);
    }

    private static void write(
            Console console, ScriptWriter.Text text, Optional<Path> script, UnaryOperator<Path> boardRule) {
        String board = text.board() instanceof BoardSource.BuiltIn builtIn
                ? builtIn.name()
                : writeBoard(Binder.toJson(text.board()), script, boardRule);
        if (script.isEmpty()) {
            console.out().print(text.with(board));
            return;
        }
        keepIfChanged(script.get(), text.with(board));
        new ReportFile(script.get()).write(text.with(board));
        if (Files.isRegularFile(script.get())) {
            ScriptReader.read(script.get()).errors().stream()
                    .limit(1)
                    .forEach(problem -> console.warn("the script will not run as it is: " + problem.message()));
        }
    }

    /** The user may have edited the script that an earlier run made. */
    private static void keepIfChanged(Path script, String text) {
        Path backup = script.resolveSibling(script.getFileName() + "~");
        try {
            if (Files.isRegularFile(script)
                    && !OutputFile.isStream(script)
                    && Files.size(script) > 0
                    && !Arrays.equals(Files.readAllBytes(script), text.getBytes(StandardCharsets.UTF_8))) {
                Files.copy(script, backup, StandardCopyOption.REPLACE_EXISTING);
            }
        } catch (IOException e) {
            throw new InputException(
                    "cannot keep the old script as " + Names.printable(backup.toString()) + ": " + TextFiles.reason(e));
        }
    }

    /** Writes the board beside the script, and gives the file's name. */
    private static String writeBoard(Object document, Optional<Path> script, UnaryOperator<Path> rule) {
        Path file = script.filter(path -> !OutputFile.isStream(path))
                .orElseThrow(
                        () -> new InputException(
                                "the recording's board is not a built-in one, so it needs a file beside the script; use --to-script FILE"));
        String name = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.blemu$", "") + ".board.json";
        new ReportFile(rule.apply(file.resolveSibling(name))).write(Json.write(document) + "\n");
        return name;
    }
}
