package dev.blemu.core.chip.maxim;

import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.physics.Lag;
import dev.blemu.core.signal.LogicInput;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.spec.Spec;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import java.util.List;
import java.util.stream.IntStream;

/** The MAX1578's and MAX1579's TFT rails, unloaded. ONBIAS brings them up in turn and lets them fall together. */
final class BiasRails implements Stateful {
    /** In the order in which they come up. */
    static final List<String> NAMES = List.of("MAIN", "NEG", "POS");

    static final Pin ONBIAS = Max1582.enable("ONBIAS", "Turns the MAIN, POS and NEG rails on");

    private static final double SETTLED_VOLTS = 1e-3;

    /** {@code stagger} is the time from one rail's start to the next's, and {@code lag} each one's time constant. */
    record Specs(Spec main, Spec neg, Spec pos, Spec current, Spec stagger, Spec lag) {}

    private final Specs specs;
    private final LogicInput onBias;
    private final List<Lag> rails;
    private long since = Nanos.NEVER;
    private boolean on;

    BiasRails(Specs specs, ChipContext context) {
        this.specs = specs;
        this.onBias = new LogicInput(new Tap(context.input(ONBIAS)), Max1582.LOGIC_LOW.typ(), Max1582.LOGIC_HIGH.typ());
        this.rails = NAMES.stream().map(name -> new Lag(specs.lag.typ())).toList();
    }

    long update(long now, boolean supplied) {
        boolean wanted = onBias.sample(now) > 0 && supplied;
        since = !wanted ? Nanos.NEVER : on ? since : now;
        on = wanted;
        List<Spec> levels = List.of(specs.main, specs.neg, specs.pos);
        long nextStart = Nanos.NEVER;
        long next = onBias.next();
        for (int index = 0; index < rails.size(); index++) {
            long start = since == Nanos.NEVER ? now : since + index * specs.stagger.nanos(Tolerances.TYPICAL);
            rails.get(index).aim(now, on && now >= start ? levels.get(index).typ() : 0);
            next = Math.min(next, rails.get(index).nextStair(now, SETTLED_VOLTS));
            nextStart = start > now ? Math.min(nextStart, start) : nextStart;
        }
        since = nextStart == Nanos.NEVER ? Nanos.NEVER : since;
        return Math.min(next, nextStart);
    }

    /** What they draw from the supply. */
    double amps() {
        return on ? specs.current.typ() : 0;
    }

    List<Probe> probes() {
        return IntStream.range(0, rails.size())
                .mapToObj(index -> Probe.output(NAMES.get(index), "A TFT bias rail", rails.get(index)::at))
                .toList();
    }

    @Override
    public void state(Tape tape) {
        onBias.state(tape);
        rails.forEach(rail -> rail.state(tape));
        since = tape.time(since);
        on = tape.value(on);
    }
}
