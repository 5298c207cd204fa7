package dev.blemu.core.board;

import dev.blemu.core.chip.Component;
import dev.blemu.core.physics.LedString;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks a chip's {@code strings}: what they share, how single ones differ, and which channels are unused. */
final class StringsReader {
    static final Component LEDS = Component.of("leds", Unit.COUNT, 1, 30, "LEDs in series");
    static final Component FORWARD_VOLTAGE = Component.of(
            "forward-voltage", Unit.VOLT, LedString.MIN_FORWARD_VOLTS, 12, "One LED's voltage at the rated current");
    static final Component RATED_CURRENT = Component.of(
                    "rated-current", Unit.AMPERE, 1e-3, 1, "The current at which the forward voltage holds")
            .orElse(0.02);
    static final Component SPREAD = Component.of(
                    "spread",
                    Unit.RATIO,
                    0,
                    0.25,
                    "How far each string's voltage may be off, either way, for a seed and for 'check'")
            .orElse(0.01);

    /** What a single string can have of its own. */
    static final List<Component> OWN = List.of(LEDS, FORWARD_VOLTAGE, RATED_CURRENT);

    private static final List<String> OWN_KEYS =
            OWN.stream().map(Component::key).toList();

    private final List<Optional<LedString>> strings = new ArrayList<>();
    private final double spread;

    StringsReader(Node node, int channels, List<String> warnings) {
        node.only(Stream.concat(OWN_KEYS.stream(), Stream.of("count", SPREAD.key(), "unused", "differences"))
                .toList());
        long count = node.get("count")
                .map(given -> given.read(text -> Values.whole(text, 1, channels)))
                .orElse((long) channels);
        spread = value(SPREAD, node, node);
        Set<Long> unused = new HashSet<>();
        node.get("unused")
                .ifPresent(list ->
                        list.items().forEach(item -> unused.add(item.read(text -> Values.whole(text, 1, channels)))));
        Map<Long, Node> differences = new HashMap<>();
        node.get("differences")
                .ifPresent(all -> all.entries().forEach((number, difference) -> {
                    long string = new Node(difference.place(), difference.path(), number)
                            .read(text -> Values.whole(text, 1, count));
                    if (differences.put(string, difference.only(OWN_KEYS)) != null) {
                        throw difference.error("string " + string + " is given twice");
                    }
                    if (unused.contains(string)) {
                        warnings.add(difference.locate("has no effect, because string " + string + " is unused"));
                    }
                }));
        for (long number = 1; number <= channels; number++) {
            Node own = differences.getOrDefault(number, node);
            LedString leds = new LedString(
                    (int) value(LEDS, own, node), value(FORWARD_VOLTAGE, own, node), value(RATED_CURRENT, own, node));
            strings.add(number > count || unused.contains(number) ? Optional.empty() : Optional.of(leds));
        }
        if (strings.stream().allMatch(Optional::isEmpty)) {
            throw node.error("every string is unused; at least one must have LEDs");
        }
    }

    List<Optional<LedString>> strings() {
        return List.copyOf(strings);
    }

    double spread() {
        return spread;
    }

    private static double value(Component component, Node own, Node shared) {
        Optional<Node> given = own.get(component.key()).or(() -> shared.get(component.key()));
        if (given.isEmpty() && component.fallback().isPresent()) {
            return component.fallback().getAsDouble();
        }
        return given.orElseGet(() -> shared.require(
                        component.key(),
                        component.unit().noun() + ", like " + component.unit().example()))
                .read(text -> Values.quantity(
                        text,
                        component.unit(),
                        component.possible().min(),
                        component.possible().max()));
    }
}
