package dev.blemu.core.chip;

import dev.blemu.core.physics.Die;
import dev.blemu.core.physics.PowerStage;
import dev.blemu.core.signal.Tap;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import java.util.List;

/** What every chip has around it: its supply, the ambient temperature, and the die that its own losses warm. */
public final class Surroundings implements Stateful {
    private final Tap supply;
    private final Tap ambient;
    private final Die die;

    public Surroundings(ChipConfig config, ChipContext context) {
        supply = new Tap(context.input(config.type().supply()));
        ambient = new Tap(context.ambient());
        die = new Die(config.value(Component.THERMAL_RESISTANCE));
    }

    /** The first step of an update. */
    public void sample(long now) {
        supply.sample(now);
        ambient.sample(now);
        die.surround(ambient.value());
    }

    /** The last step of an update, once the stage has its plan. */
    public void heat(long now, PowerStage stage) {
        die.heat(now, stage.measure(now).dieWatts());
    }

    /**
     * Corrects the die for how the heat changed since the last update, which PWM would turn into a lasting error. Call it
     * before the stage advances.
     */
    public void correctHeat(long now, PowerStage stage) {
        if (now > stage.since() && (stage.isRising() || stage.isFalling())) {
            die.heat(
                    stage.since(),
                    stage.measure(stage.since() + (now - stage.since()) / 2).dieWatts());
        }
    }

    public double supplyVolts() {
        return supply.value();
    }

    public double ambientCelsius() {
        return ambient.value();
    }

    public Die die() {
        return die;
    }

    /** When the supply or the ambient next changes by itself. */
    public long next() {
        return Math.min(supply.next(), ambient.next());
    }

    @Override
    public void state(Tape tape) {
        List.of(supply, ambient, die).forEach(part -> part.state(tape));
    }
}
