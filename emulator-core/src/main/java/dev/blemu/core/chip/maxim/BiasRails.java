package dev.blemu.core.chip.maxim;

import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.chip.Output;
import dev.blemu.core.physics.Lag;
import dev.blemu.core.signal.LogicInput;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.signal.PinRule;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.spec.Spec;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import java.util.List;
import java.util.stream.IntStream;

/** The MAX1578's and MAX1579's TFT rails, unloaded. ONBIAS brings them up in turn, and takes them down in the reverse order. */
final class BiasRails implements Stateful {
    /** In the order in which they come up. */
    private static final List<String> NAMES = List.of("MAIN", "NEG", "POS");

    static final Pin ONBIAS =
            Max1582.enable("ONBIAS", "Turns the MAIN, POS and NEG rails on", PinRule.absoluteMaximum(5.8));

    private static final double SETTLED_VOLTS = 1e-3;

    /** {@code stagger} is the time from one rail's start or stop to the next's, and {@code lag} each one's time constant. */
    record Specs(Spec main, Spec neg, Spec pos, Spec current, Spec stagger, Spec lag) {
        double volts(int index) {
            return List.of(main, neg, pos).get(index).typ();
        }
    }

    private final Specs specs;
    private final LogicInput onBias;
    private final List<Lag> rails;
    /** How many rails are switched on. */
    private int up;

    /** The sequencer switches no other rail before this. */
    private long nextStep = Nanos.NEVER;

    private boolean on;
    private boolean steady = true;

    BiasRails(Specs specs, ChipContext context) {
        this.specs = specs;
        this.onBias = new LogicInput(new Tap(context.input(ONBIAS)), Max1582.LOGIC_LOW.typ(), Max1582.LOGIC_HIGH.typ());
        this.rails = NAMES.stream().map(name -> new Lag(specs.lag.typ())).toList();
    }

    static List<Output> outputs(Specs specs) {
        return IntStream.range(0, NAMES.size())
                .mapToObj(index -> Output.driven(NAMES.get(index), specs.volts(index)))
                .toList();
    }

    /** A chip that is not {@code working}, for its supply or its heat, drops all the rails at once. */
    long update(long now, boolean working) {
        on = onBias.sample(now) > 0 && working;
        int wanted = on ? rails.size() : 0;
        if (!working || now >= nextStep) {
            up = working ? up : 0;
            nextStep = Nanos.NEVER;
        }
        if (up != wanted && nextStep == Nanos.NEVER) {
            up += Integer.signum(wanted - up);
            nextStep = now + specs.stagger.nanos(Tolerances.TYPICAL);
        }
        long next = nextStep;
        for (int index = 0; index < rails.size(); index++) {
            rails.get(index).aim(now, index < up ? specs.volts(index) : 0);
            next = Math.min(next, rails.get(index).nextStair(now, SETTLED_VOLTS));
        }
        steady = next == Nanos.NEVER;
        return Math.min(next, onBias.next());
    }

    /** Whether every rail is where it will stay. */
    boolean isSteady() {
        return steady;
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
        up = tape.value(up);
        nextStep = tape.time(nextStep);
        on = tape.value(on);
        steady = tape.value(steady);
    }
}
