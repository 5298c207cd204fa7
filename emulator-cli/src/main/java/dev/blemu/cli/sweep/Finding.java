package dev.blemu.cli.sweep;

import dev.blemu.cli.exec.Debugger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * One mistake of the program, and the failed runs that show it.
 *
 * @param stack the calls that lead to the transfer, from the line to blame inward; empty if they are not known
 */
public record Finding(TrialResult.Kind kind, String sentence, List<Debugger.Frame> stack, List<TrialResult> runs) {
    private record Key(TrialResult.Kind kind, String sentence, Optional<String> place) {}

    /** Crashes come first, then hangs, then what is silent. Among those, what more runs show comes first. */
    static List<Finding> of(List<TrialResult> results, IntFunction<List<Debugger.Frame>> stackAt) {
        Map<Key, Finding> findings = new LinkedHashMap<>();
        for (TrialResult result : results) {
            result.cause().ifPresent(cause -> {
                List<Debugger.Frame> stack =
                        cause.transfer().map(stackAt::apply).orElse(List.of());
                findings.computeIfAbsent(
                                new Key(
                                        result.kind(),
                                        cause.sentence(),
                                        stack.stream().findFirst().map(Debugger.Frame::place)),
                                key -> new Finding(key.kind, key.sentence, stack, new ArrayList<>()))
                        .runs
                        .add(result);
            });
        }
        return findings.values().stream()
                .sorted(Comparator.comparing(Finding::kind).thenComparingInt(finding -> -finding.runs.size()))
                .toList();
    }

    Optional<Debugger.Frame> source() {
        return stack.stream().findFirst();
    }

    /** The kinds of fault that show it. */
    List<String> faults() {
        return runs.stream().map(TrialResult::faultKind).distinct().toList();
    }

    /** The run that stands for the others. */
    TrialResult example() {
        return runs.get(0);
    }
}
