package dev.blemu.protocol;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A bench at one instant: the result of {@code bench.status}.
 *
 * @param registers by their names in the description, without those of a chip that has no power
 * @param drives what each input is set to
 */
public record Status(
        @Inline Summary summary,
        long nanos,
        Map<String, Integer> registers,
        Map<String, Scalar> signals,
        Map<String, String> drives,
        List<Fault> faults,
        List<Warning> warnings)
        implements Result {

    /** {@code keys} are in SI units. Only a bus fault counts the transfers that it has matched and struck. */
    public record Fault(
            int id,
            String kind,
            boolean active,
            @Inline Map<String, Scalar> keys,
            Optional<Long> matched,
            Optional<Long> struck) {}

    /** One kind of driver mistake: how it first came, and how often it has come. */
    public record Warning(String code, String message, String advice, long nanos, long count) {}
}
