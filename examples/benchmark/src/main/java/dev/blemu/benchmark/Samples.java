package dev.blemu.benchmark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Measurements of one thing, one for each round. */
final class Samples {
    /** Takes one sample. */
    interface Sampler {
        double sample() throws IOException, InterruptedException;
    }

    private final List<Double> values = new ArrayList<>();

    /** Samples each in turn, round after round, each round starting with another, so that a drift hits all alike. */
    static List<Samples> interleave(int rounds, Sampler... samplers) throws IOException, InterruptedException {
        List<Samples> all = Stream.generate(Samples::new).limit(samplers.length).toList();
        for (int round = 0; round < rounds; round++) {
            for (int turn = 0; turn < samplers.length; turn++) {
                int index = (round + turn) % samplers.length;
                all.get(index).add(samplers[index].sample());
            }
        }
        return all;
    }

    void add(double value) {
        values.add(value);
    }

    double median() {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    /** The median of the ratios within each round. */
    double over(Samples reference) {
        Samples ratios = new Samples();
        for (int round = 0; round < values.size(); round++) {
            ratios.add(values.get(round) / reference.values.get(round));
        }
        return ratios.median();
    }

    /** A row that holds these times to at most {@code limit} times the reference's. */
    Row atMost(String work, double limit, Samples reference, String of) {
        return Row.atMost(work, Row.against(median(), reference.median()), over(reference), limit, of);
    }
}
