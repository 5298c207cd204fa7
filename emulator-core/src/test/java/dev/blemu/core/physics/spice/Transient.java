package dev.blemu.core.physics.spice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.core.bench.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A deck in examples/spice/circuits, and the same story on a bench. Both are averaged over intervals of 20 µs. */
enum Transient {
    MAX17061_START_UP("MAX17061 start-up", 0),
    MAX17061_LOAD_STEP("MAX17061 load step", 15),
    LT3596_START_UP("LT3596 start-up", 0),
    LT3596_LOAD_STEP("LT3596 load step", 15);

    private static final long INTERVAL_NANOS = 20_000;
    private static final int SAMPLES = 10;
    private static final int STEP_UP = 20;
    private static final int STEP_DOWN = 50;

    /** The means over the interval that ends at {@code millis}. */
    record Interval(double millis, double volts, double amps) {}

    /**
     * How far the model is from ngspice, in per cent.
     *
     * @param worstVolts at the worst interval, of the highest VOUT
     * @param rmsVolts the root mean square, of the same
     * @param finalVolts at the last interval
     * @param worstAmps at the worst interval, of the highest input current
     * @param charge in all that the supply gave
     */
    record Errors(double worstVolts, double rmsVolts, double finalVolts, double worstAmps, double charge) {}

    final String title;
    /** The intervals in which the netlist settles from its first guess, which are left out. */
    private final int settling;

    Transient(String title, int settling) {
        this.title = title;
        this.settling = settling;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    void regenerate() throws IOException, InterruptedException {
        List<Interval> integrals = new ArrayList<>(List.of(new Interval(0, 0, 0)));
        for (List<Double> row : Ngspice.print(key() + ".cir")) {
            if (row.get(0) > INTERVAL_NANOS * 0.5e-9) {
                integrals.add(new Interval(row.get(0) * 1e3, row.get(1), row.get(2)));
            }
        }
        List<String> lines = new ArrayList<>(List.of("millis,vout,input"));
        for (int index = settling + 1; index < integrals.size(); index++) {
            Interval before = integrals.get(index - 1);
            Interval after = integrals.get(index);
            assertThat(after.millis).isCloseTo(index * INTERVAL_NANOS / 1e6, within(1e-6));
            lines.add(Ngspice.row(List.of(after.millis, after.volts - before.volts, after.amps - before.amps)));
        }
        Files.write(Ngspice.RESULTS.resolve(key() + ".csv"), lines);
    }

    List<Interval> stored() throws IOException {
        return Files.readAllLines(Ngspice.RESULTS.resolve(key() + ".csv")).stream()
                .skip(1)
                .map(line -> Stream.of(line.split(",", -1)).map(Double::valueOf).toList())
                .map(row -> new Interval(row.get(0), row.get(1), row.get(2)))
                .toList();
    }

    List<Interval> model() throws IOException {
        Rig rig = begin();
        List<Interval> intervals = new ArrayList<>();
        int count = settling + stored().size();
        for (int index = 0; index < count; index++) {
            if (settling > 0 && (index == STEP_UP || index == STEP_DOWN)) {
                load(rig, index == STEP_UP);
            }
            double volts = 0;
            double amps = 0;
            for (int sample = 0; sample < SAMPLES; sample++) {
                rig.bench.advance(INTERVAL_NANOS / SAMPLES / 2);
                volts += rig.get("vout") / SAMPLES;
                amps += rig.get("input-current") / SAMPLES;
                rig.bench.advance(INTERVAL_NANOS / SAMPLES / 2);
            }
            intervals.add(new Interval((index + 1) * INTERVAL_NANOS / 1e6, volts, amps));
        }
        return intervals.subList(settling, count);
    }

    Errors errors() throws IOException {
        List<Interval> spice = stored();
        List<Interval> model = model();
        double topVolts = spice.stream().mapToDouble(Interval::volts).max().orElseThrow();
        double topAmps = spice.stream().mapToDouble(Interval::amps).max().orElseThrow();
        double[] volts = IntStream.range(0, spice.size())
                .mapToDouble(at -> 100 * (model.get(at).volts - spice.get(at).volts) / topVolts)
                .toArray();
        double[] amps = IntStream.range(0, spice.size())
                .mapToDouble(at -> model.get(at).amps - spice.get(at).amps)
                .toArray();
        return new Errors(
                DoubleStream.of(volts).map(Math::abs).max().orElseThrow(),
                Math.sqrt(DoubleStream.of(volts)
                        .map(error -> error * error)
                        .average()
                        .orElseThrow()),
                Math.abs(volts[volts.length - 1]),
                100 * DoubleStream.of(amps).map(Math::abs).max().orElseThrow() / topAmps,
                100
                        * Math.abs(DoubleStream.of(amps).sum())
                        / spice.stream().mapToDouble(Interval::amps).sum());
    }

    /** The bench at the deck's time 0. On the fastest bus, a write takes effect within a microsecond of its end. */
    private Rig begin() {
        return switch (this) {
            case MAX17061_START_UP -> Rig.off().set("bus-speed", "5MHz").write("control", 0x05);
            case MAX17061_LOAD_STEP -> load(Rig.off(), false).start();
            case LT3596_START_UP -> new Rig(Rig.settings("lt3596")).set("EN", "high");
            case LT3596_LOAD_STEP -> load(LT3596_START_UP.begin(), false).pass("10ms");
        };
    }

    private Rig load(Rig rig, boolean heavy) {
        return this == MAX17061_LOAD_STEP
                ? rig.set("ISET", heavy ? "133.33k" : "266.67k")
                : rig.set("CTRLM", heavy ? "1V" : "0.5V");
    }
}
