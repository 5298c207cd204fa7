package dev.blemu.server.trace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.value.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A VCD file as read back, with times in nanoseconds. */
record Dump(long tick, Map<String, NavigableMap<Long, Double>> changes, long end) {
    static Dump read(Path file) throws IOException {
        Map<String, NavigableMap<Long, Double>> byName = new LinkedHashMap<>();
        Map<String, NavigableMap<Long, Double>> byCode = new HashMap<>();
        long tick = 0;
        long time = -1;
        for (String line : Files.readAllLines(file)) {
            String[] words = line.split(" ", -1);
            if (line.startsWith("$timescale")) {
                tick = Values.nanos(words[1] + words[2]);
            } else if (line.startsWith("$var")) {
                byCode.put(words[3], byName.computeIfAbsent(words[4], name -> new TreeMap<>()));
            } else if (line.startsWith("#")) {
                long next = Long.parseLong(line.substring(1)) * tick;
                assertThat(next).as("time only moves on").isGreaterThan(time);
                time = next;
            } else if (line.startsWith("r")) {
                byCode.get(words[1]).put(time, Double.parseDouble(words[0].substring(1)));
            } else if (!line.startsWith("$")) {
                byCode.get(line.substring(1)).put(time, line.startsWith("x") ? Double.NaN : line.charAt(0) - '0');
            }
        }
        return new Dump(tick, byName, time);
    }

    NavigableMap<Long, Double> of(String name) {
        assertThat(changes).containsKey(name);
        return changes.get(name);
    }

    double at(String name, long nanos) {
        return of(name).floorEntry(nanos).getValue();
    }

    /** How long the wire stays at {@code level}, each time that it comes to it and leaves it again. */
    List<Long> pulses(String name, double level) {
        NavigableMap<Long, Double> wire = of(name);
        return wire.headMap(wire.lastKey()).entrySet().stream()
                .filter(change -> change.getValue() == level)
                .map(change -> wire.higherKey(change.getKey()) - change.getKey())
                .toList();
    }
}
