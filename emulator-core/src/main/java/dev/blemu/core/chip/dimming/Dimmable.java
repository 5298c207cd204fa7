package dev.blemu.core.chip.dimming;

import dev.blemu.core.chip.Meter;
import dev.blemu.core.chip.Rating;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.Die;
import dev.blemu.core.physics.PowerStage;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.time.Wave;
import java.util.List;

/** A chip that follows each edge of the PWM on its dimming pins, and leaves the averaging to a {@link PwmAverager}. */
public interface Dimmable extends Stateful {
    /** As {@link Chip#update}. A second update at the same time must change nothing. */
    long update(long now, Damage damage);

    List<Probe> probes(Meter meter);

    List<Rating> ratings();

    /** Whether the chip now follows the edges of {@code wave} on {@code input}, though probes should average them. */
    boolean isDimming(Input input, Wave wave);

    /** Whether PWM on {@code input} is a clock, whose edges the chip never follows. */
    default boolean isClock(Input input) {
        return false;
    }

    /** False while a timer or a sequence runs that has yet to show in the output. */
    boolean isSteady();

    /** The die temperatures at which the chip would next act. */
    double[] thermalLevels(long now);

    PowerStage stage();

    Die die();
}
