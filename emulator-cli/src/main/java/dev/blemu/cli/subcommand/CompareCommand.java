package dev.blemu.cli.subcommand;

import dev.blemu.cli.console.Console;
import dev.blemu.cli.options.BenchOptions;
import dev.blemu.cli.options.OrderedEnd;
import dev.blemu.cli.output.Outputs;
import dev.blemu.cli.output.ScriptOutput;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.cli.script.ScriptWriter;
import dev.blemu.cli.view.AgreementView;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.capture.Captures;
import dev.blemu.server.compare.Agreement;
import dev.blemu.server.compare.CaptureCheck;
import dev.blemu.server.record.ReplayListener;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code compare}: holds the model against the capture of a real board. */
final class CompareCommand extends Subcommand {
    private static final String HEADING = "# Made from a capture by 'blemu compare --to-script'.";

    @Parameters(
            arity = "0..1",
            paramLabel = "CAPTURE",
            description = "A sigrok session, a VCD file, a Saleae I2C table, or a Linux trace.")
    private @Nullable Path capture;

    @Option(names = "--list", description = "Only print the capture's transfers, one a line.")
    private boolean list;

    @Option(
            names = "--to-script",
            arity = "0..1",
            fallbackValue = ScriptOutput.STANDARD_OUTPUT,
            paramLabel = "FILE",
            description = "Write the capture as a .blemu script. Default: to standard output.")
    private @Nullable Path toScript;

    @Option(
            names = "--scl",
            paramLabel = "NAME",
            description = "The channel of SCL. Default: found by its name or its traffic.")
    private @Nullable String scl;

    @Option(names = "--sda", paramLabel = "NAME", description = "The channel of SDA.")
    private @Nullable String sda;

    @Option(
            names = "--bus",
            paramLabel = "NAME",
            description =
                    "The adapter of a trace, such as 1, or the analyser of a table. Default: the one on which the chip answers.")
    private @Nullable String bus;

    @Option(
            names = "--address-bits",
            paramLabel = "7|8",
            description = "How a table shows addresses. Default: worked out from the table.")
    private @Nullable String addressBits;

    @Option(names = "--json", description = "Print results as JSON.")
    private boolean json;

    @Mixin
    private BenchOptions bench = new BenchOptions();

    @Override
    public int run(Console console) throws IOException {
        // In "compare --to-script board.sr", the option has taken the capture for its own value.
        Path file = capture == null ? toScript : capture;
        if (file == null || file.toString().equals(ScriptOutput.STANDARD_OUTPUT)) {
            throw new InputException("the capture is missing; see 'blemu compare --help'");
        }
        BenchSetup setup = bench.setup(console);
        if (setup.clock().filter("realtime"::equals).isPresent()) {
            throw new InputException("--clock", "a capture is played at its own times, so only 'manual' can be used");
        }
        CaptureCheck.Source source = new CaptureCheck.Source(
                file,
                Optional.ofNullable(scl),
                Optional.ofNullable(sda),
                Optional.ofNullable(bus),
                Optional.ofNullable(addressBits)
                        .map(text -> InputException.inField("--address-bits", () -> (int) Values.whole(text, 7, 8))));
        Consumer<String> notes = note -> console.err().println("blemu: " + note);
        if (!list) {
            return compare(console, source, setup, notes);
        }
        if (toScript != null || !bench.files().isEmpty()) {
            throw new InputException(
                    "--list only prints the transfers, so it cannot go with --to-script, --vcd or --record");
        }
        CaptureCheck.list(
                source,
                setup.request(),
                transfer -> console.out()
                        .println(json ? Json.write(AgreementView.json(transfer)) : AgreementView.line(transfer)),
                notes);
        return Console.DONE;
    }

    private int compare(Console console, CaptureCheck.Source source, BenchSetup setup, Consumer<String> notes)
            throws IOException {
        Outputs outputs = new Outputs().reading(List.of(source.file())).reading(setup.files());
        ScriptOutput script =
                new ScriptOutput(HEADING, Optional.ofNullable(toScript).filter(file -> capture != null), outputs);
        Captures captures = new Captures(bench.files(), outputs::allow, console::warn);
        OrderedEnd ending = new OrderedEnd(() -> {}, captures);
        try (ending;
                CaptureCheck check = CaptureCheck.of(source, setup.request(), notes)) {
            Agreement found = check.agreement();
            PrintWriter report = toScript != null && script.isStandardOutput() ? console.err() : console.out();
            report.println(json ? Json.write(AgreementView.json(found)) : AgreementView.text(found));
            if (toScript != null) {
                ScriptWriter writer = new ScriptWriter();
                check.rerun(captures::next, writer);
                script.write(console, writer.text());
            } else if (captures.isWanted()) {
                check.rerun(captures::next, ReplayListener.NONE);
            }
            return found.differing() == 0 ? Console.DONE : Console.FAILED;
        }
    }
}
