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
 */
public record Finding(TrialResult.Kind kind, String sentence, Source where, List<TrialResult> runs) {
    /**
     * Both are empty if the program's lines are not known.
     *
     * @param stack the calls that lead to the transfer, from the line to blame inward
     * @param callers those that have led to that line in the first of the runs, from it outward
     */
    record Source(List<Debugger.Frame> stack, List<Debugger.Frame> callers) {
        static final Source UNKNOWN = new Source(List.of(), List.of());
    }

    private record Key(TrialResult.Kind kind, String sentence, Optional<String> place) {}

    /** Crashes come first, then hangs, then what is silent. Among those, what more runs show comes first. */
    static List<Finding> of(List<TrialResult> results, IntFunction<Source> sourceAt) {
        Map<Key, Finding> findings = new LinkedHashMap<>();
        for (TrialResult result : results) {
            result.cause().ifPresent(cause -> {
                Source where = cause.transfer().map(sourceAt::apply).orElse(Source.UNKNOWN);
                findings.computeIfAbsent(
                                new Key(
                                        result.kind(),
                                        cause.sentence(),
                                        where.stack.stream().findFirst().map(Debugger.Frame::place)),
                                key -> new Finding(key.kind, key.sentence, where, new ArrayList<>()))
                        .runs
                        .add(result);
            });
        }
        return findings.values().stream()
                .sorted(Comparator.comparing(Finding::kind).thenComparingInt(finding -> -finding.runs.size()))
                .toList();
    }

    Optional<Debugger.Frame> source() {
        return where.stack.stream().findFirst();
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
