package dev.blemu.server.record;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Signal;
import dev.blemu.core.board.Parts;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Message;
import dev.blemu.core.bus.Register;
import dev.blemu.core.bus.TransferResult;
import dev.blemu.core.event.Event;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.Request;
import dev.blemu.server.Catalog;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes a replayed run as a {@code .blemu} script that makes the same inputs at the same times, and expects the same results. */
public final class ScriptWriter {
    /** The largest script that blemu reads. */
    private static final int MAX_CHARACTERS = 4 << 20;

    private static final int USUAL_ADDRESS = 0x2C;

    /** Wide enough for a value that is written with four digits. */
    private static final String TOLERANCE = "0.1%";

    private static final double SMALL = 1e-3;
    private static final Pattern PLAIN_WORD = Pattern.compile("[\\p{L}\\p{N}_.:%/=°-]+");

    /**
     * A script.
     *
     * @param board the name of a built-in board, or else the board's document, which the script needs in a file
     * @param body all that follows the {@code board} line
     */
    public record Text(Object board, String body) {
        /** {@code boardWord} is the board's name or file. */
        public String with(String boardWord) {
            return "# Made from a recording by 'blemu replay --to-script'.\nformat 1\nboard " + word(boardWord) + "\n"
                    + body;
        }
    }

    private final Header header;
    private final Bench bench;
    private final StringBuilder body = new StringBuilder();
    private Optional<Event.Transfer> transfer = Optional.empty();
    private long waited;
    private String lastStep = "";
    private long repeats;

    ScriptWriter(Header header, Bench bench) {
        this.header = header;
        this.bench = bench;
        body.append("corner " + Names.word(bench.settings().corner()) + "\nseed " + header.seed() + "\n");
        Parts.readings().stream()
                .filter(bench.settings().flipped()::contains)
                .forEach(reading -> body.append("reading " + reading.name() + "=" + reading.other() + "\n"));
        body.append('\n');
        bench.events()
                .listen(event -> transfer = event instanceof Event.Transfer ended ? Optional.of(ended) : transfer);
    }

    /** Bench time has passed with no input. */
    void pass(long nanos) {
        waited += nanos;
    }

    void add(Entry entry) {
        if (entry.error().isPresent()) {
            step(List.of("# " + Names.printable(entry.method()) + " was " + entry.outcome()));
        } else {
            // A transfer that held the bus comes out whole where it ended, which may be at a reset.
            transfer.ifPresent(ended -> step(List.of(transfer(entry, ended))));

            Arrays.stream(Method.values())
                    .filter(method -> method.wireName().equalsIgnoreCase(entry.method()))
                    .forEach(method ->
                            step(commands(Request.checked(method, entry.params()), new Fields(entry.result()))));
        }
        transfer = Optional.empty();
    }

    /** Ends the script with the state that the bench was left in. */
    Text finish() {
        step(expectations(new Fields(Entry.end(bench).result()).object("signals")));
        flush();
        Object document = header.board().members();
        return new Text(
                Catalog.boards().keySet().stream()
                        .filter(name -> Catalog.document(name).equals(document))
                        .<Object>map(name -> name)
                        .findFirst()
                        .orElse(document),
                body.toString());
    }

    private List<String> commands(Request request, Fields result) {
        Fields params = request.params();
        return switch (request.method()) {
            case SIGNAL_SET -> List.of("set " + word(params.text("name")) + " " + words(params.text("value")));
            case SIGNAL_GET -> expectations(result);
            case FAULT_INJECT ->
                List.of("inject " + word(params.text("kind"))
                        + params.members().keySet().stream()
                                .filter(key -> !key.equals("kind"))
                                .map(key -> " " + word(key + "=" + params.text(key)))
                                .collect(Collectors.joining()));
            case FAULT_CLEAR ->
                result.whole("cleared") == 0
                        ? List.of()
                        : List.of("clear" + argument(params.optionalText("id").or(() -> params.optionalText("kind"))));
            case FAULT_LIST ->
                params.has("id")
                        ? List.of()
                        : List.of("expect faults" + argument(params.optionalText("kind")) + " == "
                                + result.list("faults").size());
            case BENCH_WARNINGS ->
                List.of("expect warnings" + argument(params.optionalText("code")) + " == "
                        + result.objects("warnings").stream()
                                .mapToLong(warning -> warning.whole("count"))
                                .sum());
            case BENCH_RESET -> List.of("reset");
            case BENCH_SNAPSHOT -> List.of("snapshot " + word(params.text("name")));
            case BENCH_RESTORE -> List.of("restore " + word(params.text("name")));
            default -> List.of();
        };
    }

    private List<String> expectations(Fields values) {
        return values.members().entrySet().stream()
                .map(value -> {
                    Signal signal = bench.signals().describe(value.getKey());
                    return "expect get " + word(signal.name()) + " == "
                            + signal.unit()
                                    .map(unit -> near((Double) value.getValue(), unit))
                                    .orElse(value.getValue().toString());
                })
                .toList();
    }

    /** Byte reads and writes keep their own commands. Any other call is written as the messages that it sent. */
    private String transfer(Entry entry, Event.Transfer sent) {
        TransferResult result = sent.result();
        // A raw transfer does not check PEC, so what it can expect is the bytes.
        boolean arrived = result.isOk() || result.status() == BusStatus.PEC_ERROR;
        List<Integer> read = result.data().stream().flatMap(List::stream).toList();
        String expected = " == " + (!arrived ? Names.word(result.status()) : read.isEmpty() ? "ok" : hex(read));
        Message first = sent.messages().get(0);
        if (!new Fields(entry.params()).flag("pec")) {
            if (entry.method().equals(Method.READ_BYTE_DATA.wireName())) {
                return "expect read " + register(first) + address(first) + expected;
            }
            if (entry.method().equals(Method.WRITE_BYTE_DATA.wireName())) {
                return "expect write " + register(first) + " "
                        + Format.hex(first.data().get(1)) + address(first) + expected;
            }
        }
        StringBuilder line = new StringBuilder("expect transfer");
        Iterator<List<Integer>> reads = result.data().iterator();
        for (Message message : sent.messages()) {
            int length = message.isRead() && reads.hasNext() ? reads.next().size() : message.length();
            line.append(message.isRead() ? " r" : " w")
                    .append(length)
                    .append('@')
                    .append(Format.hex(message.address()));
            line.append(message.data().isEmpty() ? "" : " " + hex(message.data()));
        }
        return line + expected;
    }

    private String register(Message message) {
        int number = message.data().get(0);
        return bench.registers().values().stream()
                .filter(file -> file.address() == message.address())
                .flatMap(file -> file.layout().stream())
                .filter(register -> register.number() == number)
                .map(Register::name)
                .findFirst()
                .orElse(Format.hex(number));
    }

    /** Adds commands after the wait that is due. A step that comes again and again, as in polling, becomes a loop. */
    private void step(List<String> commands) {
        if (commands.isEmpty()) {
            return;
        }
        String step =
                (waited == 0 ? "" : "wait " + tight(Format.nanos(waited)) + "\n") + String.join("\n", commands) + "\n";
        waited = 0;
        if (!step.equals(lastStep)) {
            flush();
            lastStep = step;
        }
        repeats++;
    }

    private void flush() {
        body.append(
                repeats > 2
                        ? "repeat " + repeats + "\n" + lastStep.indent(2) + "end\n"
                        : lastStep.repeat((int) repeats));
        repeats = 0;
        if (body.length() > MAX_CHARACTERS) {
            throw new InputException("the script would pass its limit of " + (MAX_CHARACTERS >> 20)
                    + " MiB here; keep only the recording's earlier lines");
        }
    }

    private static String near(double value, Unit unit) {
        if (unit == Unit.COUNT) {
            return Format.quantity(value, unit);
        }
        boolean absolute = Math.abs(value) < SMALL && unit != Unit.RATIO;
        return tight(Format.quantity(value, unit)) + " +- "
                + (absolute ? tight(Format.quantity(Comparison.ABSOLUTE, unit)) : TOLERANCE);
    }

    private static String address(Message message) {
        return message.address() == USUAL_ADDRESS ? "" : " --address " + Format.hex(message.address());
    }

    private static String hex(List<Integer> bytes) {
        return bytes.stream().map(Format::hex).collect(Collectors.joining(" "));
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
