package dev.blemu.core.chip;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.spec.Reading;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.warning.Mistake;
import java.util.Map;

/**
 * One chip at one corner, supply and ambient, with its pins as the board has them. It stands in for the bench, so that
 * a design procedure reads straps and clocks through the very parts that a running chip does.
 */
public final class Conditions implements ChipContext {
    private final ChipConfig config;
    private final Tolerances tolerances;
    private final double supplyVolts;

    private final Input ambient;
    private final Map<String, Input> inputs;

    public Conditions(ChipConfig config, Tolerances tolerances, double supplyVolts, double logicVolts, Input ambient) {
        this.config = config;
        this.tolerances = tolerances;
        this.supplyVolts = supplyVolts;
        inputs = config.inputs(logicVolts);
        input(config.type().supply()).set(new Drive.Level(supplyVolts), 0);
        this.ambient = ambient;
    }

    public ChipConfig config() {
        return config;
    }

    public double supplyVolts() {
        return supplyVolts;
    }

    public double ambientCelsius() {
        return ambient.at(0);
    }

    @Override
    public Tolerances tolerances() {
        return tolerances;
    }

    @Override
    public boolean isFlipped(Reading reading) {
        return false;
    }

    @Override
    public Input input(Pin pin) {
        return requireNonNull(inputs.get(pin.name()));
    }

    @Override
    public Input ambient() {
        return ambient;
    }

    @Override
    public void changed() {}

    /** What a running chip would warn of is a {@link Criterion} here. */
    @Override
    public void warn(Mistake.Made mistake) {}
}
