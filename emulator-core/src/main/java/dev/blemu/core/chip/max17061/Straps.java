package dev.blemu.core.chip.max17061;

import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.spec.Spec;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/** The ISET, FSET and OSC pins, and the full-scale current and the two frequencies that they set. */
final class Straps implements Stateful {

    private final Tolerances tolerances;
    private final Input iset;
    private final Input fset;
    private final Input osc;
    private final DoubleSupplier vcc;
    private final List<Tap> taps;
    private double fullScaleAmps;
    private double headroomVolts;
    private double dpwmHertz;
    private double switchHertz;

    Straps(ChipContext context, DoubleSupplier vcc) {
        this.vcc = vcc;
        tolerances = context.tolerances();
        iset = context.input(Max17061Type.ISET);
        fset = context.input(Max17061Type.FSET);
        osc = context.input(Max17061Type.OSC);
        taps = Stream.of(iset, fset, osc).map(Tap::new).toList();
        for (Input input : List.of(iset, fset)) {
            input.whenTied(vcc);
            input.whenUndriven(now -> Math.min(vcc.getAsDouble(), Specs.ISET_VOLTAGE.at(tolerances)));
        }
        osc.whenTied(vcc);
        osc.whenUndriven(now -> osc.drive() instanceof Drive.Resistor ? 0 : vcc.getAsDouble() / 2);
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
        fullScaleAmps = preset
                ? Specs.PRESET_CURRENT.at(tolerances)
                : nominal * Specs.ISET_CURRENT.tolerance(isetOhms, tolerances);
        headroomVolts = Specs.HEADROOM.at(nominal, tolerances);
        double fsetOhms = fset.strapOhms(now, Specs.ISET_VOLTAGE.at(tolerances));
        dpwmHertz = Specs.dpwmHertz(fsetOhms) * Specs.DPWM_FREQUENCY.tolerance(fsetOhms, tolerances);
        switchHertz = oscillator(now).at(tolerances);
        return next;
    }

    double fullScaleAmps() {
        return fullScaleAmps;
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

    /** A level in one of the two gaps between the three bands counts as the outer band, so 3.3 V logic works. */
    private Spec oscillator(long now) {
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
        fullScaleAmps = tape.real(fullScaleAmps);
        headroomVolts = tape.real(headroomVolts);
        dpwmHertz = tape.real(dpwmHertz);
        switchHertz = tape.real(switchHertz);
    }
}
