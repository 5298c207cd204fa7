package dev.blemu.core.chip.dimming;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import java.util.List;
import java.util.Map;

/** Drives a bench's pins through each edge of their waves, in a way that the bench cannot take for PWM. */
final class EdgeRun {
    private final Rig rig;
    private final Map<String, Wave> waves;

    EdgeRun(Rig rig, Map<String, Wave> waves) {
        this.rig = rig;
        this.waves = waves;
        waves.keySet().forEach(this::drive);
    }

    void advanceTo(long time) {
        while (rig.bench.now() < time) {
            long from = rig.bench.now();
            long next = Math.min(time, nextEdge());
            rig.bench.advance(next - from);
            waves.forEach((pin, wave) -> {
                if (wave.nextEdge(from) == next) {
                    drive(pin);
                }
            });
        }
    }

    /** The mean of each probe from now until {@code end}, sampled finely between the bench's events. */
    double[] means(List<String> probes, long end) {
        long start = rig.bench.now();
        double[] means = new double[probes.size()];
        while (rig.bench.now() < end) {
            long from = rig.bench.now();
            long length = Nanos.first(end, nextEdge(), rig.bench.nextEvent()) - from;
            // The parts grow, because a long stretch can be an exponential that is over early.
            for (long done = 0, part; done < length; done += part) {
                part = Math.min(length - done, 2_000 + done / 4);
                rig.bench.advanceTo(from + done + part / 2, Long.MAX_VALUE);
                for (int index = 0; index < means.length; index++) {
                    means[index] += rig.get(probes.get(index)) * (double) part / (double) (end - start);
                }
            }
            advanceTo(from + length);
        }
        return means;
    }

    private long nextEdge() {
        return waves.values().stream()
                .mapToLong(wave -> wave.nextEdge(rig.bench.now()))
                .min()
                .orElseThrow();
    }

    /** Levels set in a steady rhythm would be averaged. A wave without edges is not. */
    private void drive(String pin) {
        rig.set(pin, waves.get(pin).isHigh(rig.bench.now()) ? "pwm 1Hz 100%" : "pwm 1Hz 0%");
    }
}
