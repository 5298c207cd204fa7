package dev.blemu.cli.sweep;

import static java.util.Objects.requireNonNull;

import dev.blemu.cli.exec.Debugger;
import dev.blemu.protocol.Event;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Picks the line to blame for a transfer. A helper that every transfer goes through says little, so the line is the innermost one that
 * makes only transfers of this shape.
 */
final class Blame {
    static final Blame UNKNOWN = new Blame(List.of(), Map.of());

    private static final int MAX_CALLERS = 3;

    private final Map<Integer, List<Debugger.Frame>> stacks;
    private final Map<Debugger.Frame, Set<Shape>> shapes = new HashMap<>();

    /** {@code stacks} are by the index in {@code transfers}. */
    Blame(List<Event.Transfer> transfers, Map<Integer, List<Debugger.Frame>> stacks) {
        this.stacks = stacks;
        stacks.forEach((index, stack) -> stack.forEach(frame ->
                shapes.computeIfAbsent(frame, unused -> new HashSet<>()).add(Shape.of(transfers.get(index)))));
    }

    /** The indexes of the transfers whose stacks are needed to blame these: they, and the first of each shape. */
    static List<Integer> stopsFor(Set<Integer> struck, List<Event.Transfer> transfers) {
        Set<Shape> seen = new HashSet<>();
        List<Integer> stops = new ArrayList<>();
        for (int index = 0; index < transfers.size(); index++) {
            if (seen.add(Shape.of(transfers.get(index))) || struck.contains(index)) {
                stops.add(index);
            }
        }
        return stops;
    }

    /** If every line makes several shapes, it is the innermost of those that make the fewest. */
    Finding.Source at(int index) {
        List<Debugger.Frame> stack = stacks.getOrDefault(index, List.of());
        int blamed = IntStream.range(0, stack.size())
                .boxed()
                .min(Comparator.<Integer>comparingInt(depth ->
                                requireNonNull(shapes.get(stack.get(depth))).size())
                        .thenComparingInt(depth -> depth))
                .orElse(-1);
        return new Finding.Source(
                IntStream.rangeClosed(0, blamed)
                        .mapToObj(depth -> stack.get(blamed - depth))
                        .toList(),
                stack.stream().skip(blamed + 1L).limit(MAX_CALLERS).toList());
    }
}
