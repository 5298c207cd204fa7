package dev.blemu.cli.view;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Description.Signal;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.Status;
import dev.blemu.protocol.Summary;
import dev.blemu.server.Catalog;
import dev.blemu.server.FaultCatalog;
import dev.blemu.server.text.EventText;
import dev.blemu.server.text.RegisterText;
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
    private static final int COLUMNS = 3;

    private final Status status;
    private final Description description;
    private final List<String> sections = new ArrayList<>();

    private StatusView(Status status, Description description) {
        this.status = status;
        this.description = description;
    }

    public static String of(Status status, Description description) {
        return new StatusView(status, description).screen();
    }

    /** A fault as the {@code inject} that makes it, and how it stands. */
    public static String fault(Status.Fault fault) {
        String struck = fault.struck()
                .map(count -> ", struck " + count + " of " + fault.matched().orElse(count))
                .orElse("");
        return fault.id() + "  " + FaultCatalog.show(fault) + "  (" + (fault.active() ? "active" + struck : "pending")
                + ")";
    }

    /** A warning with the time at which it first came, and its count. */
    public static String warning(Status.Warning warning) {
        return "at " + Format.nanos(warning.nanos()) + (warning.count() > 1 ? " (x" + warning.count() + ")" : "") + ": "
                + EventText.advised(warning.code(), warning.message(), warning.advice());
    }

    /** A signal's value with its unit. */
    public static String value(Signal signal, Scalar value) {
        if (signal.role().equals(Optional.of("register"))) {
            return Format.hex((int) value.number());
        }
        return value.isNumber()
                ? Format.quantity(value.number(), Unit.withSymbol(signal.unit()).orElse(Unit.NUMBER))
                : value.text();
    }

    /** A bench's board, corner and clock. A random corner comes with its seed, which says what part it is. */
    public static String settings(Summary bench) {
        return bench.board() + ", corner " + bench.corner()
                + (bench.corner().equals(Catalog.RANDOM_CORNER) ? ", seed " + bench.seed() : "") + ", " + bench.clock()
                + " clock";
    }

    private String screen() {
        sections.add("bench " + status.summary().bench() + ": " + settings(status.summary()) + " at "
                + Format.nanos(status.nanos()) + "\n"
                + grid(signals(signal -> signal.chip().isEmpty())));
        description.chips().forEach(this::chip);
        description.neighbours().forEach(this::device);
        list("faults", status.faults(), StatusView::fault);
        list("warnings", status.warnings(), StatusView::warning);
        return String.join("\n\n", sections);
    }

    private void chip(Description.Chip chip) {
        Predicate<Signal> own = signal -> signal.chip().equals(Optional.of(chip.name()));
        Predicate<Signal> ofString =
                signal -> STRING_PROBE.matcher(bare(signal)).matches();
        String words = signals(
                        own.and(ofString.negate()).and(signal -> signal.words().isPresent()))
                .stream()
                .map(signal -> bare(signal) + " " + value(signal))
                .collect(Collectors.joining(", "));
        Table registers = new Table("  ");
        for (Description.Register register : description.registers()) {
            if (register.chip().equals(chip.name())) {
                Integer value = status.registers().get(register.name());
                registers.row(bare(register.name()), value == null ? "no answer" : RegisterText.brief(register, value));
            }
        }
        String title = (chip.name().equalsIgnoreCase(chip.part()) ? "" : chip.name() + ": ")
                + chip.part()
                + chip.address().map(address -> " at " + Format.hex(address)).orElse("")
                + channel(chip.bus());
        sections.add((title + ": " + words + "\n" + registers).stripTrailing());
        sections.add(grid(
                signals(own.and(ofString.negate()).and(signal -> signal.words().isEmpty()))));
        sections.add(strings(signals(own.and(ofString))));
    }

    private void device(Description.Device device) {
        sections.add((device.name() + ": " + device.type() + " at " + Format.hex(device.address())
                        + channel(device.bus()) + "\n"
                        + grid(signals(signal -> signal.chip().equals(Optional.of(device.name())))))
                .stripTrailing());
    }

    private static String channel(Optional<String> bus) {
        return bus.map(name -> " on " + name).orElse("");
    }

    private String strings(List<Signal> probes) {
        Map<String, List<String>> rows = new LinkedHashMap<>();
        Set<String> heading = new LinkedHashSet<>(List.of("string"));
        for (Signal probe : probes) {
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

    private String grid(List<Signal> signals) {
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

    private <T> void list(String heading, List<T> items, Function<T, String> line) {
        if (!items.isEmpty()) {
            sections.add(heading
                    + items.stream().map(item -> "\n  " + line.apply(item)).collect(Collectors.joining()));
        }
    }

    private List<Signal> signals(Predicate<Signal> which) {
        return description.signals().stream().filter(which).toList();
    }

    /** An input shows what it is set to. Anything else shows its value, and so does a wire that others can pull low. */
    private String value(Signal signal) {
        String drive = status.drives().get(signal.name());
        return drive != null && !signal.role().equals(Optional.of("open-drain"))
                ? drive
                : value(signal, requireNonNull(status.signals().get(signal.name())));
    }

    private static String bare(Signal signal) {
        return bare(signal.name());
    }

    /** A name without its chip's. */
    private static String bare(String name) {
        return name.substring(name.indexOf(':') + 1);
    }
}
