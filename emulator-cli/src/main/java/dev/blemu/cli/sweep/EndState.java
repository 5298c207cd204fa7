package dev.blemu.cli.sweep;

import dev.blemu.cli.command.Remote;
import dev.blemu.core.value.Format;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Method;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a user would care about in a bench that a program has left: its registers, its chips' states, how its inputs are
 * driven, and its light.
 */
record EndState(Map<String, Object> values) {
    /** A share of full scale. A retry shifts a run in time, and so moves whatever is still settling a little. */
    private static final double LIGHT_TOLERANCE = 0.01;

    static EndState of(Remote remote) {
        Fields status = remote.call(Method.BENCH_STATUS);
        Map<String, Object> values = new LinkedHashMap<>();
        status.object("registers")
                .members()
                .forEach((name, value) -> values.put(name, Format.hex(((Number) value).intValue())));
        values.putAll(status.object("drives").members());
        status.object("signals").members().forEach((name, value) -> {
            if (name.matches("(.*:)?(state|light)")) {
                values.put(name, value);
            }
        });
        return new EndState(values);
    }

    /** A phrase for each value that is not as in {@code clean}. */
    List<String> differences(EndState clean) {
        return Stream.concat(clean.values.keySet().stream(), values.keySet().stream())
                .distinct()
                .filter(name -> !alike(values.get(name), clean.values.get(name)))
                .map(name -> name + " is " + show(values.get(name)) + ", not " + show(clean.values.get(name)))
                .toList();
    }

    private static boolean alike(@Nullable Object one, @Nullable Object other) {
        return (one instanceof Number a && other instanceof Number b)
                ? Math.abs(a.doubleValue() - b.doubleValue()) <= LIGHT_TOLERANCE
                : Objects.equals(one, other);
    }

    private static String show(@Nullable Object value) {
        return value instanceof Number light
                ? Math.round(100 * light.doubleValue()) + "%"
                : Objects.toString(value, "unreadable");
    }
}
