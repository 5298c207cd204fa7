package dev.blemu.cli.subcommand;

import dev.blemu.cli.console.Console;
import dev.blemu.cli.script.ScriptReader;
import dev.blemu.cli.script.ScriptWriter;
import dev.blemu.cli.suite.ReportFile;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.capture.Captures;
import dev.blemu.server.file.OutputFile;
import dev.blemu.server.record.Replay;
import dev.blemu.server.record.ReplayListener;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code replay}: runs a recording again, and turns it into waveforms or a script. */
final class ReplayCommand extends Subcommand {
    private static final String STANDARD_OUTPUT = "-";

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
        refuseOverlap(Stream.of(Optional.of(source), waveforms, script)
                .flatMap(Optional::stream)
                .toList());
        script.ifPresent(ReportFile::new);
        Optional<ScriptWriter> writer = toScript == null ? Optional.empty() : Optional.of(new ScriptWriter());
        Replay.Verdict verdict;
        try (Captures captures = new Captures(new Captures.Targets(waveforms, Optional.empty()), console::warn)) {
            verdict = Replay.of(source, captures::next, writer.isPresent() ? writer.get() : ReplayListener.NONE);
        }
        boolean printsScript = toScript != null && script.isEmpty();
        PrintWriter report = printsScript ? console.err() : console.out();
        if (verdict.difference().isPresent()) {
            report.println(verdict.difference().get());
            return Console.FAILED;
        }
        verdict.note().ifPresent(console::warn);
        writer.map(ScriptWriter::text).ifPresent(text -> write(console, text, script));
        report.println("replayed " + verdict.inputs() + (verdict.inputs() == 1 ? " input" : " inputs") + " over "
                + Format.nanos(verdict.nanos()) + " of bench time with no difference");
        return Console.DONE;
    }

    private static void refuseOverlap(List<Path> files) {
        for (int index = 1; index < files.size(); index++) {
            Path file = files.get(index);
            if (files.subList(0, index).stream().anyMatch(earlier -> OutputFile.isSame(earlier, file))) {
                throw new InputException(
                        Names.printable(file.toString()) + " is named twice, so it would be overwritten");
            }
        }
    }

    private static void write(Console console, ScriptWriter.Text text, Optional<Path> script) {
        String board = text.board() instanceof BoardSource.BuiltIn builtIn
                ? builtIn.name()
                : writeBoard(Binder.toJson(text.board()), script);
        if (script.isEmpty()) {
            console.out().print(text.with(board));
            return;
        }
        new ReportFile(script.get()).write(text.with(board));
        if (Files.isRegularFile(script.get())) {
            ScriptReader.read(script.get()).errors().stream()
                    .limit(1)
                    .forEach(problem -> console.warn("the script will not run as it is: " + problem.message()));
        }
    }

    /** Writes the board beside the script, and gives the file's name. */
    private static String writeBoard(Object document, Optional<Path> script) {
        Path file = script.orElseThrow(
                () -> new InputException(
                        "the recording's board is not a built-in one, so it needs a file beside the script; use --to-script FILE"));
        String name = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.blemu$", "") + ".board.json";
        new ReportFile(file.resolveSibling(name)).write(Json.write(document) + "\n");
        return name;
    }
}
