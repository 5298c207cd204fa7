package dev.blemu.cli.sweep;

import dev.blemu.cli.command.Remote;
import dev.blemu.core.value.Format;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a user would care about in a bench that a program has left: its registers, its chips' states, how its inputs are
 * driven, and its light.
 */
record EndState(Map<String, Scalar> values, Map<String, Integer> registers) {
    /** A share of full scale. A retry shifts a run in time, and so moves whatever is still settling a little. */
    private static final double LIGHT_TOLERANCE = 0.01;

    private static final Pattern COMPARED = Pattern.compile("(.*:)?(state|light)");

    private static final int DEVICE_REGISTERS = 256;

    static EndState of(Remote remote) {
        Status status = remote.call(new BenchRequest.GetStatus());
        Map<String, Scalar> values = new LinkedHashMap<>();
        status.registers().forEach((name, value) -> values.put(name, Scalar.of(Format.hex(value))));
        status.drives().forEach((name, drive) -> values.put(name, Scalar.of(drive)));
        status.signals().forEach((name, value) -> {
            if (COMPARED.matcher(name).matches()) {
                values.put(name, value);
            }
        });
        List<String> neighbours = remote.description().neighbours().stream()
                .filter(device -> !device.isSwitch())
                .flatMap(device -> IntStream.range(0, DEVICE_REGISTERS)
                        .mapToObj(number -> device.name() + ":" + Format.hex(number)))
                .toList();
        for (String name : neighbours) {
            values.put(name, Scalar.of(Format.hex((int) remote.call(new BenchRequest.GetSignals(List.of(name)))
                    .of(name)
                    .number())));
        }
        return new EndState(values, status.registers());
    }

    /** A phrase for each value that is not as in {@code clean}. */
    List<String> differences(EndState clean) {
        return Stream.concat(clean.values.keySet().stream(), values.keySet().stream())
                .distinct()
                .filter(name -> !alike(values.get(name), clean.values.get(name)))
                .map(name -> name + " is " + show(values.get(name)) + ", not " + show(clean.values.get(name)))
                .toList();
    }

    /** Without these registers, and without the light, which follows them. */
    EndState without(List<String> names) {
        Map<String, Scalar> rest = new LinkedHashMap<>(values);
        rest.keySet().removeIf(name -> names.contains(name) || name.matches("(.*:)?light"));
        return new EndState(rest, registers);
    }

    /** A register's value, if it is not as in {@code clean}. */
    Optional<Integer> changed(String register, EndState clean) {
        return Optional.ofNullable(registers.get(register))
                .filter(value -> !value.equals(clean.registers.get(register)));
    }

    private static boolean alike(@Nullable Scalar one, @Nullable Scalar other) {
        return (one != null && other != null && one.isNumber() && other.isNumber())
                ? Math.abs(one.number() - other.number()) <= LIGHT_TOLERANCE
                : Objects.equals(one, other);
    }

    private static String show(@Nullable Scalar value) {
        return value == null ? "unreadable" : value.isNumber() ? Math.round(100 * value.number()) + "%" : value.text();
    }
}
