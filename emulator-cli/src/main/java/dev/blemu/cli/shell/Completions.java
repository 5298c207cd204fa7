package dev.blemu.cli.shell;

import dev.blemu.cli.command.Verb;
import dev.blemu.cli.script.ScriptReader;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.TransferStatus;
import dev.blemu.server.Catalog;
import java.util.List;
import java.util.stream.Stream;

/** What can come next in a line, taken from the bench's own description. */
public final class Completions {
    private static final List<String> AFTER_SUBJECT = List.of("==", "!=", "<", "<=", ">", ">=", "within", "for");

    private Completions() {}

    /** The candidates for the word after {@code before}. */
    public static List<String> after(List<String> before, Description bench) {
        if (before.isEmpty()) {
            return Stream.of(Verb.words(), ScriptReader.KEYWORDS, List.of("help", "quit"))
                    .flatMap(List::stream)
                    .toList();
        }
        List<String> words = before.stream().map(Names::fold).toList();
        boolean first = words.size() == 1;
        return switch (words.get(0)) {
            case "expect", "always" -> {
                if (first) {
                    yield words.get(0).equals("always")
                            ? List.of("read", "get")
                            : List.of("read", "write", "transfer", "get", "faults", "warnings");
                }
                yield words.size() == 2
                        ? after(before.subList(1, 2), bench)
                        : Stream.concat(AFTER_SUBJECT.stream(), Names.words(TransferStatus.class).stream())
                                .toList();
            }
            case "read" -> first ? registersAndFields(bench) : Verb.READ.options();
            case "write" ->
                first
                        ? bench.registers().stream()
                                .map(Description.Register::name)
                                .toList()
                        : List.of();
            case "get" -> bench.signals().stream().map(Description.Signal::name).toList();
            case "set" ->
                first
                        ? inputs(bench).map(Description.Signal::name).toList()
                        : words.size() == 2 ? drives(bench, words.get(1)) : List.of();
            case "inject" -> first ? faultKinds(bench) : keys(bench, words.get(1));
            case "clear", "faults" -> first ? faultKinds(bench) : List.of();
            case "help" -> first ? Verb.words() : List.of();
            case "watch" -> Event.Type.selectable().stream().map(Names::word).toList();
            case "board" -> first ? List.copyOf(Catalog.boards().keySet()) : List.of();
            case "corner" -> first ? Catalog.corners() : List.of();
            case "reading" -> first ? readings() : List.of();
            default -> List.of();
        };
    }

    public static List<String> faultKinds(Description bench) {
        return bench.faults().stream().map(Description.FaultKind::kind).toList();
    }

    /** Every {@code NAME=VALUE} of a reading. */
    public static List<String> readings() {
        return Catalog.readings().entrySet().stream()
                .flatMap(reading -> reading.getValue().stream().map(value -> reading.getKey() + "=" + value))
                .toList();
    }

    private static List<String> registersAndFields(Description bench) {
        return bench.registers().stream()
                .flatMap(register -> Stream.concat(
                        Stream.of(register.name()),
                        register.fields().stream().map(field -> register.name() + "." + field.name())))
                .toList();
    }

    private static Stream<Description.Signal> inputs(Description bench) {
        return bench.signals().stream().filter(signal -> signal.kind() == Description.Signal.Kind.INPUT);
    }

    private static List<String> drives(Description bench, String signal) {
        return inputs(bench)
                .filter(input -> input.name().equalsIgnoreCase(signal))
                .flatMap(input -> input.accepts().orElse(List.of()).stream())
                .filter(form -> !form.startsWith("a "))
                .map(form -> form.split(" ", 2)[0])
                .toList();
    }

    private static List<String> keys(Description bench, String kind) {
        return bench.faults().stream()
                .filter(fault -> fault.kind().equals(kind))
                .flatMap(fault -> fault.keys().stream())
                .map(key -> key.name() + "=")
                .toList();
    }
}
