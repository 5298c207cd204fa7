package dev.blemu.server.scope;

import dev.blemu.core.bench.Signal;
import dev.blemu.core.bench.Signals;
import java.util.List;
import java.util.function.LongFunction;
import java.util.regex.Pattern;

/** The probes that the scope is clipped to. */
final class Probes {
    private static final Pattern PROBED =
            Pattern.compile("(.*:)?(vout|string\\d+\\.current|duty|light|die-temperature)");

    private final List<String> names;
    private final List<LongFunction<Object>> readers;
    /** Near zero, a change is judged against this much of each channel's unit rather than against its value. */
    private final double[] floors;

    Probes(Signals signals) {
        List<Signal> probed = signals.list().stream()
                .filter(signal -> PROBED.matcher(signal.name()).matches())
                .toList();
        names = probed.stream().map(Signal::name).toList();
        readers = names.stream().map(signals::reader).toList();
        floors = probed.stream()
                .mapToDouble(signal -> switch (signal.unit().orElseThrow()) {
                    case AMPERE -> 1e-3;
                    case RATIO -> 0.05;
                    default -> 1;
                })
                .toArray();
    }

    List<String> names() {
        return names;
    }

    /** {@code nanos} is between the bench's time and its next event. */
    Sample at(long nanos) {
        float[] values = new float[readers.size()];
        for (int channel = 0; channel < values.length; channel++) {
            values[channel] = ((Double) readers.get(channel).apply(nanos)).floatValue();
        }
        return new Sample(nanos, values);
    }

    /** The largest change in any channel, as a share of its value. */
    double change(Sample before, Sample after) {
        double largest = 0;
        for (int channel = 0; channel < floors.length; channel++) {
            double scale = Math.max(floors[channel], Math.abs(before.value(channel)));
            largest = Math.max(largest, Math.abs(after.value(channel) - before.value(channel)) / scale);
        }
        return largest;
    }
}
