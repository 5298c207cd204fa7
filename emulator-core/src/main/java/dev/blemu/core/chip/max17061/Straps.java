package dev.blemu.core.chip.max17061;

import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.spec.Spec;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.LongToDoubleFunction;
import java.util.stream.Stream;

/** The ISET, FSET and OSC pins, and the full-scale current and the two frequencies that they set. */
final class Straps implements Stateful {

    private static final Tolerances LEAST = Tolerances.of(Corner.MIN);
    private static final Tolerances MOST = Tolerances.of(Corner.MAX);

    private final Tolerances tolerances;
    private final Input iset;
    private final Input fset;
    private final Input osc;
    private final DoubleSupplier vcc;
    private final List<Tap> taps;
    private double setAmps;
    private double leastAmps;
    private double mostAmps;
    private double headroomVolts;
    private double dpwmHertz;
    private double switchHertz;

    /** {@code active} says whether the chip is out of shutdown, and so biases its pins. */
    Straps(ChipContext context, DoubleSupplier vcc, BooleanSupplier active) {
        this.vcc = vcc;
        tolerances = context.tolerances();
        iset = context.input(Max17061Type.ISET);
        fset = context.input(Max17061Type.FSET);
        osc = context.input(Max17061Type.OSC);
        taps = Stream.of(iset, fset, osc).map(Tap::new).toList();
        LongToDoubleFunction rail = now -> vcc.getAsDouble();
        Max17061Type.TYPE.pins().forEach(pin -> context.input(pin).defineRail(Max17061Type.RAIL, rail));
        for (Input input : List.of(iset, fset)) {
            input.whenUndriven(
                    now -> active.getAsBoolean() ? Math.min(vcc.getAsDouble(), Specs.ISET_VOLTAGE.at(tolerances)) : 0);
        }
        osc.whenUndriven(now -> active.getAsBoolean() && osc.drive() instanceof Drive.Open ? vcc.getAsDouble() / 2 : 0);
    }

    /** Reads the pins, and says when to read them again. */
    long sample(long now) {
        long next = Nanos.NEVER;
        for (Tap tap : taps) {
            tap.sample(now);
            next = Math.min(next, tap.next());
        }
        boolean preset = isPreset(now);
        double isetOhms = iset.strapOhms(now, Specs.ISET_VOLTAGE.at(tolerances));
        double nominal = preset
                ? Specs.PRESET_CURRENT.typ()
                : Math.min(Specs.MOST_CURRENT.typ(), Specs.ISET_PRODUCT.typ() / isetOhms);
        setAmps = amps(preset, nominal, isetOhms, tolerances);
        leastAmps = amps(preset, nominal, isetOhms, LEAST);
        mostAmps = amps(preset, nominal, isetOhms, MOST);
        // The loop leaves a sink what it needs, so a part whose sinks have a high resistance also regulates higher.
        headroomVolts = Math.max(Specs.HEADROOM.at(nominal, tolerances), mostAmps * Specs.SINK_OHMS.at(tolerances));
        double fsetOhms = fset.strapOhms(now, Specs.ISET_VOLTAGE.at(tolerances));
        dpwmHertz = Specs.dpwmHertz(fsetOhms) * Specs.DPWM_FREQUENCY.tolerance(fsetOhms, tolerances);
        switchHertz = oscillator(now).at(tolerances);
        return next;
    }

    private static double amps(boolean preset, double nominal, double isetOhms, Tolerances part) {
        return preset ? Specs.PRESET_CURRENT.at(part) : nominal * Specs.ISET_CURRENT.tolerance(isetOhms, part);
    }

    /** The current of the sink at {@code index}, counted from 0. */
    double fullScaleAmps(int index) {
        return Math.max(leastAmps, Math.min(mostAmps, setAmps * tolerances.mismatch(Specs.MATCHING, index)));
    }

    /** The voltage that the boost holds on the lowest FB pin. */
    double headroomVolts() {
        return headroomVolts;
    }

    double dpwmHertz() {
        return dpwmHertz;
    }

    double switchHertz() {
        return switchHertz;
    }

    /** The frequency that OSC selects. A level between two bands counts as the outer one, so 3.3 V logic works. */
    Spec oscillator(long now) {
        if (osc.drive() instanceof Drive.Open) {
            return Specs.OSC_OPEN;
        }
        if (osc.drive() instanceof Drive.Tied || osc.at(now) > vcc.getAsDouble() - Specs.OSC_MID_TOP.typ()) {
            return Specs.OSC_HIGH;
        }
        return osc.at(now) < Specs.OSC_MID_BOTTOM.typ() ? Specs.OSC_LOW : Specs.OSC_OPEN;
    }

    /** Whether ISET selects the preset current. */
    boolean isPreset(long now) {
        return iset.drive() instanceof Drive.Tied || iset.at(now) > Specs.ISET_VOLTAGE.at(tolerances);
    }

    @Override
    public void state(Tape tape) {
        taps.forEach(tap -> tap.state(tape));
        setAmps = tape.real(setAmps);
        leastAmps = tape.real(leastAmps);
        mostAmps = tape.real(mostAmps);
        headroomVolts = tape.real(headroomVolts);
        dpwmHertz = tape.real(dpwmHertz);
        switchHertz = tape.real(switchHertz);
    }
}
