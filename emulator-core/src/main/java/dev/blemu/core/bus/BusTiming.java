package dev.blemu.core.bus;

import dev.blemu.core.spec.Spec;
import java.util.List;

/** A chip's table of SMBus timings. Each time is a minimum. */
public record BusTiming(
        Spec hertz,
        Spec busFree,
        Spec startHold,
        Spec startSetUp,
        Spec stopSetUp,
        Spec dataHold,
        Spec dataSetUp,
        Spec low,
        Spec high) {
    /** The eight times. */
    public List<Spec> times() {
        return List.of(busFree, startHold, startSetUp, stopSetUp, dataHold, dataSetUp, low, high);
    }
}
