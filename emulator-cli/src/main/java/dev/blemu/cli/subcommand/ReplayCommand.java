package dev.blemu.cli.subcommand;

import dev.blemu.cli.console.Console;
import dev.blemu.cli.options.OrderedEnd;
import dev.blemu.cli.output.Outputs;
import dev.blemu.cli.output.ScriptOutput;
import dev.blemu.cli.script.ScriptWriter;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.server.capture.Captures;
import dev.blemu.server.record.Replay;
import dev.blemu.server.record.ReplayListener;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code replay}: runs a recording again, and turns it into waveforms or a script. */
final class ReplayCommand extends Subcommand {
    private static final String HEADING = "# Made from a recording by 'blemu replay --to-script'.";

    @Parameters(arity = "0..1", paramLabel = "RECORDING", description = "A file made with --record.")
    private @Nullable Path recording;

    @Option(names = "--vcd", paramLabel = "FILE", description = "Write the run's waveforms.")
    private @Nullable Path vcd;

    @Option(
            names = "--to-script",
            arity = "0..1",
            fallbackValue = ScriptOutput.STANDARD_OUTPUT,
            paramLabel = "FILE",
            description = "Write the run as a .blemu script. Default: to standard output.")
    private @Nullable Path toScript;

    @Override
    public int run(Console console) {
        // In "replay --to-script run.jsonl", the option has taken the recording for its own value.
        Path source = recording == null ? toScript : recording;
        if (source == null || source.toString().equals(ScriptOutput.STANDARD_OUTPUT)) {
            throw new InputException("the recording is missing; see 'blemu replay --help'");
        }
        Optional<Path> waveforms = Optional.ofNullable(vcd);
        Outputs outputs = new Outputs().reading(List.of(source));
        ScriptOutput script =
                new ScriptOutput(HEADING, Optional.ofNullable(toScript).filter(file -> recording != null), outputs);
        Optional<ScriptWriter> writer = toScript == null ? Optional.empty() : Optional.of(new ScriptWriter());
        Replay.Verdict verdict;
        Captures captures =
                new Captures(new Captures.Targets(waveforms, Optional.empty()), outputs::allow, console::warn);
        OrderedEnd ending = new OrderedEnd(() -> {}, captures);
        try (ending) {
            verdict = Replay.of(source, captures::next, writer.isPresent() ? writer.get() : ReplayListener.NONE);
        }
        boolean printsScript = toScript != null && script.isStandardOutput();
        PrintWriter report = printsScript ? console.err() : console.out();
        if (verdict.difference().isPresent()) {
            report.println(verdict.difference().get());
            return Console.FAILED;
        }
        verdict.note().ifPresent(console::warn);
        writer.ifPresent(finished -> script.write(console, finished.text()));
        report.println("replayed " + verdict.inputs() + (verdict.inputs() == 1 ? " input" : " inputs") + " over "
                + Format.nanos(verdict.nanos()) + " of bench time with no difference");
        return Console.DONE;
    }
}
