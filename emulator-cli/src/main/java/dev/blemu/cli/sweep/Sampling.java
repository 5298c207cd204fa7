package dev.blemu.cli.sweep;

import dev.blemu.protocol.Event;
import dev.blemu.protocol.TransferStatus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Chooses the transfers that stand for the rest, so that a loop costs the same however often it runs. Only the traffic is looked at,
 * so every machine makes the same choice.
 */
final class Sampling {
    /**
     * Transfers with the same place most likely come from the same line of the program.
     *
     * @param trend whether the data has last risen or fallen, which tells a fade up from a fade down
     * @param gapBefore the time since the transfer before, as a power of two
     */
    private record Place(
            Shape shape,
            TransferStatus status,
            int trend,
            Optional<Shape> before,
            Optional<Shape> after,
            int gapBefore,
            int gapAfter) {}

    private Sampling() {}

    /** The indexes of the first, the second and the last transfer of each place. */
    static Set<Integer> choose(List<Event.Transfer> transfers) {
        List<Shape> shapes = transfers.stream().map(Shape::of).toList();
        Map<Shape, int[]> lastData = new HashMap<>();
        Map<Shape, Integer> trends = new HashMap<>();
        Map<Place, List<Integer>> places = new HashMap<>();
        for (int index = 0; index < transfers.size(); index++) {
            Shape shape = shapes.get(index);
            int[] data = data(transfers.get(index));
            int change = Integer.signum(Arrays.compare(data, lastData.getOrDefault(shape, data)));
            lastData.put(shape, data);
            int trend = trends.merge(shape, change, (old, latest) -> latest == 0 ? old : latest);
            Place place = new Place(
                    shape,
                    transfers.get(index).status(),
                    trend,
                    at(shapes, index - 1),
                    at(shapes, index + 1),
                    gap(transfers, index),
                    gap(transfers, index + 1));
            places.computeIfAbsent(place, unused -> new ArrayList<>()).add(index);
        }
        return places.values().stream()
                .flatMap(alike -> Stream.concat(alike.stream().limit(2), Stream.of(alike.get(alike.size() - 1))))
                .collect(Collectors.toSet());
    }

    private static int[] data(Event.Transfer transfer) {
        return Stream.concat(
                        transfer.messages().stream().flatMap(message -> message.written().stream()),
                        transfer.bytesRead().stream())
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static Optional<Shape> at(List<Shape> shapes, int index) {
        return index >= 0 && index < shapes.size() ? Optional.of(shapes.get(index)) : Optional.empty();
    }

    private static int gap(List<Event.Transfer> transfers, int index) {
        return index == 0 || index == transfers.size()
                ? 0
                : Long.numberOfLeadingZeros(
                        transfers.get(index).nanos() - transfers.get(index - 1).nanos());
    }
}
