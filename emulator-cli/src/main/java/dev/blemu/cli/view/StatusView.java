package dev.blemu.cli.view;

import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;
import dev.blemu.protocol.Fields;
import dev.blemu.server.Catalog;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The screen that {@code status} prints. */
public final class StatusView {
    private static final Pattern STRING_PROBE = Pattern.compile("string(\\d+)\\.(.+)");
    private static final Set<String> NOT_KEYS = Set.of("id", "kind", "active", "matched", "struck");
    private static final int COLUMNS = 3;

    private final Fields status;
    private final Description description;
    private final List<String> sections = new ArrayList<>();

    private StatusView(Fields status, Description description) {
        this.status = status;
        this.description = description;
    }

    public static String of(Fields status, Description description) {
        return new StatusView(status, description).screen();
    }

    /** A fault as the {@code inject} that makes it, and how it stands. */
    public static String fault(Fields fault) {
        StringBuilder line = new StringBuilder(fault.text("id") + "  " + fault.text("kind"));
        fault.members().forEach((key, value) -> {
            if (!NOT_KEYS.contains(key)) {
                line.append(' ')
                        .append(key)
                        .append('=')
                        .append(faultValue(fault, key).replace(" ", ""));
            }
        });
        String struck = fault.has("struck") ? ", struck " + fault.text("struck") + " of " + fault.text("matched") : "";
        return line + "  (" + (fault.flag("active") ? "active" + struck : "pending") + ")";
    }

    /** A warning with the time of its first coming, and its count. */
    public static String warning(Fields warning) {
        return "at " + Format.nanos(warning.whole("nanos"))
                + (warning.whole("count") > 1 ? " (x" + warning.text("count") + ")" : "") + ": "
                + EventView.warning(warning);
    }

    private static String faultValue(Fields fault, String key) {
        return switch (key) {
            case "mask", "address", "register" -> Format.hex(fault.integer(key));
            case "probability" -> Format.quantity(fault.real(key), Unit.RATIO);
            case "after", "for" -> Format.quantity(fault.real(key), Unit.SECOND);
            case "by" -> Format.quantity(fault.real(key), fault.has("string") ? Unit.VOLT : Unit.SECOND);
            default -> fault.text(key);
        };
    }

    /** A bench's corner. A random one comes with its seed, which says what part it is. */
    public static String corner(Fields bench) {
        String corner = bench.text("corner");
        return "corner " + corner + (corner.equals(Catalog.RANDOM_CORNER) ? ", seed " + bench.whole("seed") : "");
    }

    private String screen() {
        sections.add("bench " + status.text("bench") + ": " + status.text("board") + ", " + corner(status)
                + ", " + status.text("clock") + " clock at " + Format.nanos(status.whole("nanos")) + "\n"
                + grid(signals(signal -> !signal.has("chip"))));
        description.fields().objects("chips").forEach(this::chip);
        list("faults", StatusView::fault);
        list("warnings", StatusView::warning);
        return String.join("\n\n", sections);
    }

    private void chip(Fields chip) {
        String name = chip.text("name");
        Predicate<Fields> own = signal -> signal.optionalText("chip").equals(Optional.of(name));
        Predicate<Fields> ofString =
                signal -> STRING_PROBE.matcher(bare(signal)).matches();
        String words = signals(own.and(ofString.negate()).and(signal -> signal.has("words"))).stream()
                .map(signal -> bare(signal) + " " + value(signal))
                .collect(Collectors.joining(", "));
        Table registers = new Table("  ");
        Fields values = status.object("registers");
        description.registers().stream()
                .filter(register -> register.register().text("chip").equals(name))
                .forEach(register -> registers.row(
                        register.name(),
                        values.has(register.name()) ? register.brief(values.integer(register.name())) : "no answer"));
        String title = (name.equalsIgnoreCase(chip.text("part")) ? "" : name + ": ")
                + chip.text("part")
                + (chip.has("address") ? " at " + Format.hex(chip.integer("address")) : "");
        sections.add((title + ": " + words + "\n" + registers).stripTrailing());
        sections.add(grid(signals(own.and(ofString.negate()).and(signal -> !signal.has("words")))));
        sections.add(strings(signals(own.and(ofString))));
    }

    private String strings(List<Fields> probes) {
        Map<String, List<String>> rows = new LinkedHashMap<>();
        Set<String> heading = new LinkedHashSet<>(List.of("string"));
        for (Fields probe : probes) {
            Matcher parts = STRING_PROBE.matcher(bare(probe));
            if (parts.matches()) {
                heading.add(parts.group(2));
                rows.computeIfAbsent(parts.group(1), number -> new ArrayList<>(List.of(number)))
                        .add(value(probe));
            }
        }
        Table table = new Table("  ");
        table.row(List.copyOf(heading));
        rows.values().forEach(table::row);
        return table.toString();
    }

    private String grid(List<Fields> signals) {
        Table table = new Table("  ");
        int height = (signals.size() + COLUMNS - 1) / COLUMNS;
        for (int line = 0; line < height; line++) {
            List<String> cells = new ArrayList<>();
            for (int index = line; index < signals.size(); index += height) {
                cells.addAll(List.of(bare(signals.get(index)), value(signals.get(index))));
            }
            table.row(cells);
        }
        return table.toString();
    }

    private void list(String member, Function<Fields, String> line) {
        if (!status.list(member).isEmpty()) {
            sections.add(member
                    + status.objects(member).stream()
                            .map(item -> "\n  " + line.apply(item))
                            .collect(Collectors.joining()));
        }
    }

    private List<Fields> signals(Predicate<Fields> which) {
        return description.fields().objects("signals").stream().filter(which).toList();
    }

    /** An input shows what it is set to, and anything else its value. */
    private String value(Fields signal) {
        String name = signal.text("name");
        return status.object("drives")
                .optionalText(name)
                .orElseGet(
                        () -> Description.show(signal, status.object("signals").get(name)));
    }

    private static String bare(Fields signal) {
        return signal.text("name").substring(signal.text("name").indexOf(':') + 1);
    }
}
