package dev.blemu.core.chip.dimming;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.physics.Measurement;
import dev.blemu.core.physics.PowerStage;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What a chip's probes average to over a time, summed up one stretch between updates after another. */
final class Means {
    /** The two points of a Gauss quadrature lie this far to either side of the middle of their span. */
    private static final double GAUSS = 0.5 / Math.sqrt(3);

    /** A stretch can be a long exponential that is over early, so its first parts are the shortest. */
    private static final double[] PARTS = {0, 1.0 / 16, 1.0 / 4, 1};

    private final List<LongToDoubleFunction> values;
    private final PowerStage stage;
    private final double[] sums;
    private double total;
    private double inputAmps;
    private double usefulAmps;
    private double dieWatts;
    private @Nullable Measurement heaviest;

    Means(List<LongToDoubleFunction> values, PowerStage stage) {
        this.values = values;
        this.stage = stage;
        this.sums = new double[values.size()];
    }

    /** Adds the time from one update to the next. */
    void add(long from, long to) {
        long length = to - from;
        if (stage.isRising() || stage.isFalling()) {
            for (int part = 1; part < PARTS.length; part++) {
                double middle = (PARTS[part - 1] + PARTS[part]) / 2 * length;
                double span = (PARTS[part] - PARTS[part - 1]) * length;
                sample(from + (long) (middle - GAUSS * span), span / 2);
                sample(from + (long) (middle + GAUSS * span), span / 2);
            }
        } else {
            sample(from, (double) length);
        }
        Measurement steady = stage.measureSteady(to);
        if (heaviest == null || steady.lit().peakAmps() > heaviest.lit().peakAmps()) {
            heaviest = steady;
        }
    }

    double value(int index) {
        return sums[index] / total;
    }

    /** The means, with the operating point and the ripple of the heaviest load. */
    Measurement measurement() {
        Measurement lit = requireNonNull(heaviest);
        return new Measurement(
                lit.vout(),
                lit.lit(),
                lit.rippleVolts(),
                inputAmps / total,
                inputAmps > 0 ? usefulAmps / inputAmps : 0,
                dieWatts / total);
    }

    private void sample(long time, double weight) {
        Measurement now = stage.measure(time);
        total += weight;
        inputAmps += weight * now.inputAmps();
        usefulAmps += weight * now.inputAmps() * now.efficiency();
        dieWatts += weight * now.dieWatts();
        for (int index = 0; index < sums.length; index++) {
            sums[index] += weight * values.get(index).applyAsDouble(time);
        }
    }
}
