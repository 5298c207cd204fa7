package dev.blemu.cli.shell;

import dev.blemu.cli.command.Verb;
import dev.blemu.cli.script.ScriptReader;
import dev.blemu.cli.view.Description;
import dev.blemu.cli.view.EventView;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Protocol;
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
            case "expect" -> {
                if (first) {
                    yield List.of("read", "write", "transfer", "get", "faults", "warnings");
                }
                yield words.size() == 2
                        ? after(before.subList(1, 2), bench)
                        : Stream.concat(AFTER_SUBJECT.stream(), Protocol.STATUSES.stream())
                                .toList();
            }
            case "read" -> first ? registersAndFields(bench) : Verb.READ.options();
            case "write" -> first ? bench.names("registers", "name") : List.of();
            case "get" -> bench.names("signals", "name");
            case "set" ->
                first
                        ? inputs(bench).map(input -> input.text("name")).toList()
                        : words.size() == 2 ? drives(bench, words.get(1)) : List.of();
            case "inject" -> first ? bench.names("faults", "kind") : keys(bench, words.get(1));
            case "clear", "faults" -> first ? bench.names("faults", "kind") : List.of();
            case "help" -> first ? Verb.words() : List.of();
            case "watch" -> EventView.TYPES;
            case "board" -> first ? List.copyOf(Catalog.boards().keySet()) : List.of();
            case "corner" -> first ? Catalog.corners() : List.of();
            case "reading" -> first ? readings() : List.of();
            default -> List.of();
        };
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

    private static Stream<Fields> inputs(Description bench) {
        return bench.fields().objects("signals").stream()
                .filter(signal -> signal.text("kind").equals("input"));
    }

    private static List<String> drives(Description bench, String signal) {
        return inputs(bench)
                .filter(input -> input.text("name").equalsIgnoreCase(signal))
                .flatMap(input -> input.texts("accepts").stream())
                .filter(form -> !form.startsWith("a "))
                .map(form -> form.split(" ", 2)[0])
                .toList();
    }

    private static List<String> keys(Description bench, String kind) {
        return bench.fields().objects("faults").stream()
                .filter(fault -> fault.text("kind").equals(kind))
                .flatMap(fault -> fault.objects("keys").stream())
                .map(key -> key.text("name") + "=")
                .toList();
    }
}
