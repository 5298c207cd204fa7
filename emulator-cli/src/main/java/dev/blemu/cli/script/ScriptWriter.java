package dev.blemu.cli.script;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.Status;
import dev.blemu.protocol.TransferStatus;
import dev.blemu.server.Catalog;
import dev.blemu.server.record.Replay;
import dev.blemu.server.record.ReplayListener;
import dev.blemu.server.text.EventText;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes a replayed run as a {@code .blemu} script that makes the same inputs at the same times, and expects the same results. */
public final class ScriptWriter implements ReplayListener {

    /** Room for the lines ahead of the body, and for letters that take several bytes. */
    private static final int SPARE = 1000;

    /** Wide enough for a value that is written with four digits. */
    private static final String TOLERANCE = "0.1%";

    private static final double SMALL = 1e-3;
    private static final Pattern PLAIN_WORD = Pattern.compile("[\\p{L}\\p{N}_.:%/=°-]+");

    /**
     * A script.
     *
     * @param board a built-in board, or else a document, which the script needs in a file
     * @param body all that follows the {@code board} line
     */
    public record Text(BoardSource board, String body) {
        /** {@code boardWord} is the board's name or file. */
        public String with(String heading, String boardWord) {
            return heading + "\nformat 1\nboard " + word(boardWord) + "\n" + body;
        }
    }

    private final StringBuilder body = new StringBuilder();
    private BoardSource board = new BoardSource.Document(Map.of());
    private List<Description.Register> registers = List.of();
    private @Nullable Function<String, Description.Signal> signals;
    private long waited;
    private String lastStep = "";
    private long repeats;
    private long commands;
    private long lines;

    /** The script, once the replay has ended. */
    public Text text() {
        return new Text(board, body.toString());
    }

    @Override
    public void began(
            BoardSource.Document document, Description bench, Function<String, Description.Signal> described) {
        board = Catalog.boards().keySet().stream()
                .filter(name -> Catalog.document(name).equals(document.content()))
                .<BoardSource>map(BoardSource.BuiltIn::new)
                .findFirst()
                .orElse(document);
        registers = bench.registers();
        signals = described;
        body.append("corner " + bench.summary().corner() + "\nseed "
                + bench.summary().seed() + "\n");
        bench.readings().stream()
                .filter(reading -> !reading.value().equals(reading.values().get(0)))
                .forEach(reading -> body.append("reading " + reading.name() + "=" + reading.value() + "\n"));
        body.append('\n');
    }

    @Override
    public void waited(long nanos) {
        waited += nanos;
    }

    @Override
    public void transferred(Event.Transfer transfer, Optional<BusRequest<?>> request) {
        // A raw transfer does not check PEC, so what it can expect is the bytes.
        boolean arrived = transfer.status() == TransferStatus.OK || transfer.status() == TransferStatus.PEC_ERROR;
        List<Integer> read = transfer.bytesRead();
        String expected = !arrived ? Names.word(transfer.status()) : read.isEmpty() ? "ok" : EventText.bytes(read);
        step(List.of("expect " + command(transfer, request.orElse(null)) + " == " + expected));
    }

    @Override
    public void transferredUnchecked(Event.Transfer transfer, BusRequest<?> request) {
        step(List.of(
                transfer.status() == TransferStatus.OK
                        ? command(transfer, request)
                        : "# left out, as it fails here: " + command(transfer, request)));
    }

    @Override
    public void remarked(String text) {
        step(List.of(Names.printable("# " + text)));
    }

    @Override
    public void done(BenchRequest<?> request, Result result) {
        step(request.accept(new Commands(result)));
    }

    @Override
    public void refused(String method, String reason) {
        remarked(method + " was refused: " + reason);
    }

    @Override
    public void ended(Map<String, Scalar> words) {
        step(expectations(words));
        flush();
    }

    /** The lines that make a request and expect its result. */
    private final class Commands implements BenchRequest.Visitor<List<String>> {
        private final Result result;

        Commands(Result result) {
            this.result = result;
        }

        @Override
        public List<String> setSignal(BenchRequest.SetSignal request) {
            return List.of(
                    "set " + word(request.name()) + " " + words(request.value().text()));
        }

        @Override
        public List<String> getSignals(BenchRequest.GetSignals request) {
            return expectations(((BenchRequest.SignalValues) result).values());
        }

        @Override
        public List<String> injectFault(BenchRequest.InjectFault request) {
            return List.of("inject " + word(request.kind())
                    + request.keys().entrySet().stream()
                            .map(key -> " "
                                    + word(key.getKey() + "=" + key.getValue().text()))
                            .collect(Collectors.joining()));
        }

        @Override
        public List<String> clearFaults(BenchRequest.ClearFaults request) {
            return ((BenchRequest.Cleared) result).cleared() == 0
                    ? List.of()
                    : List.of("clear" + argument(request.id().map(Scalar::text).or(request::kind)));
        }

        @Override
        public List<String> listFaults(BenchRequest.ListFaults request) {
            return request.id().isPresent()
                    ? List.of()
                    : List.of("expect faults" + argument(request.kind()) + " == "
                            + ((BenchRequest.FaultList) result).faults().size());
        }

        @Override
        public List<String> listWarnings(BenchRequest.ListWarnings request) {
            return List.of("expect warnings" + argument(request.code()) + " == "
                    + ((BenchRequest.WarningList) result)
                            .warnings().stream()
                                    .mapToLong(Status.Warning::count)
                                    .sum());
        }

        @Override
        public List<String> reset(BenchRequest.Reset request) {
            return List.of("reset");
        }

        @Override
        public List<String> snapshot(BenchRequest.Snapshot request) {
            return List.of("snapshot " + word(request.name()));
        }

        @Override
        public List<String> restore(BenchRequest.Restore request) {
            return List.of("restore " + word(request.name()));
        }

        @Override
        public List<String> getStatus(BenchRequest.GetStatus request) {
            return List.of();
        }

        @Override
        public List<String> now(BenchRequest.Now request) {
            return List.of();
        }

        @Override
        public List<String> describe(BenchRequest.Describe request) {
            return List.of();
        }

        @Override
        public List<String> listRegisters(BenchRequest.ListRegisters request) {
            return List.of();
        }

        @Override
        public List<String> describeSignal(BenchRequest.DescribeSignal request) {
            return List.of();
        }

        @Override
        public List<String> readScope(BenchRequest.ReadScope request) {
            return List.of();
        }

        @Override
        public List<String> readStartUp(BenchRequest.ReadStartUp request) {
            return List.of();
        }
    }

    private List<String> expectations(Map<String, Scalar> values) {
        return values.entrySet().stream()
                .map(value -> {
                    Description.Signal signal = requireNonNull(signals).apply(value.getKey());
                    return "expect get " + word(signal.name()) + " == "
                            + Unit.withSymbol(signal.unit())
                                    .map(unit -> near(value.getValue().number(), unit))
                                    .orElse(value.getValue().text());
                })
                .toList();
    }

    /** Byte reads and writes keep their own commands. Any other call is written as the messages that it sent. */
    private String command(Event.Transfer transfer, @Nullable BusRequest<?> request) {
        Event.Message first = transfer.messages().get(0);
        if (request instanceof BusRequest.ReadByteData read && !read.pec()) {
            return "read " + register(first) + address(first);
        }
        if (request instanceof BusRequest.WriteByteData write && !write.pec()) {
            return "write " + register(first) + " " + Format.hex(first.written().get(1)) + address(first);
        }
        StringBuilder line = new StringBuilder("transfer");
        Iterator<List<Integer>> reads = transfer.data().iterator();
        for (Event.Message message : transfer.messages()) {
            line.append(message.read()
                            .map(count -> " r" + (reads.hasNext() ? reads.next().size() : count))
                            .orElse(" w" + message.written().size()))
                    .append('@')
                    .append(Format.hex(message.address()))
                    .append(message.written().isEmpty() ? "" : " " + EventText.bytes(message.written()));
        }
        return line.toString();
    }

    private String register(Event.Message message) {
        int number = message.written().get(0);
        List<String> names = registers.stream()
                .filter(each -> each.address() == message.address() && each.number() == number)
                .map(Description.Register::name)
                .toList();
        return names.size() == 1 ? names.get(0) : Format.hex(number);
    }

    /** Nothing if the command would take this address by itself. */
    private String address(Event.Message message) {
        boolean usual = registers.isEmpty()
                ? message.address() == Catalog.defaultAddress()
                : registers.stream().allMatch(register -> register.address() == message.address());
        return usual ? "" : " --address " + Format.hex(message.address());
    }

    /** Adds commands after the wait that is due. A step that comes again and again, as in polling, becomes a loop. */
    private void step(List<String> more) {
        if (more.isEmpty()) {
            return;
        }
        String step =
                (waited == 0 ? "" : "wait " + tight(Format.nanos(waited)) + "\n") + String.join("\n", more) + "\n";
        waited = 0;
        if (!step.equals(lastStep)) {
            flush();
            lastStep = step;
        }
        repeats++;
    }

    private void flush() {
        String text = repeats > 2
                ? "repeat " + repeats + "\n" + lastStep.indent(2) + "end\n"
                : lastStep.repeat((int) repeats);
        body.append(text);
        lines += text.lines().count();
        commands += repeats * lastStep.lines().count();
        repeats = 0;
        if (Math.max(commands, lines + SPARE) > Math.min(ScriptReader.MAX_COMMANDS, ScriptReader.MAX_LINES)
                || body.length() + SPARE > ScriptReader.MAX_BYTES) {
            throw new InputException("here the script would pass the limits of any script, " + ScriptReader.MAX_COMMANDS
                    + " commands and " + (ScriptReader.MAX_BYTES >> 20)
                    + " MiB; keep only the earlier part of the file");
        }
    }

    private static String near(double value, Unit unit) {
        if (unit == Unit.COUNT) {
            return Format.quantity(value, unit);
        }
        boolean absolute = Math.abs(value) < SMALL && unit != Unit.RATIO;
        return tight(Format.quantity(value, unit)) + " +- "
                + (absolute ? tight(Format.quantity(Replay.SMALLEST_DIFFERENCE, unit)) : TOLERANCE);
    }

    private static String tight(String quantity) {
        return quantity.replace(" ", "");
    }

    private static String argument(Optional<String> text) {
        return text.map(given -> " " + word(given)).orElse("");
    }

    private static String words(String text) {
        return Values.words(text).stream().map(ScriptWriter::word).collect(Collectors.joining(" "));
    }

    private static String word(String text) {
        String line = text.strip().replaceAll("\\s|\\R", " ");
        String quote = PLAIN_WORD.matcher(line).matches() ? "" : line.contains("\"") ? "'" : "\"";
        return quote + line + quote;
    }
}
