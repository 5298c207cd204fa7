package dev.blemu.core.chip.dimming;

import dev.blemu.core.physics.Damage;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * All that acts on a chip from outside while PWM dims it. Slow waves and ramps stand at the level that they had at first.
 *
 * @param drives what each input is set to, which tells when anything has changed
 * @param shown what the chip is shown in their place
 * @param byHand whether the host makes any of the edges itself, so that they may stop at any time
 */
record Stimulus(List<Drive> drives, List<Drive> shown, Damage damage, Rhythm rhythm, boolean byHand, boolean ramps) {
    /** Nothing, unless {@code chip} is being dimmed. */
    static Optional<Stimulus> at(long now, Dimmable chip, List<Input> inputs, Damage damage) {
        List<Wave> waves = new ArrayList<>();
        for (Input input : inputs) {
            dimming(now, chip, input).ifPresent(waves::add);
        }
        if (waves.isEmpty()) {
            return Optional.empty();
        }
        List<Drive> drives = inputs.stream().map(input -> input.effective(now)).toList();
        return Optional.of(new Stimulus(
                drives,
                inputs.stream()
                        .map(input -> isFast(now, chip, input)
                                ? input.effective(now)
                                : input.drive().frozenAt(now))
                        .toList(),
                damage,
                Rhythm.of(waves),
                inputs.stream().anyMatch(input -> !input.effective(now).equals(input.drive())),
                inputs.stream()
                        .anyMatch(
                                input -> input.drive() instanceof Drive.Ramp && input.nextChange(now) != Nanos.NEVER)));
    }

    /** When an input next changes by itself, other than by an edge of a fast wave. */
    static long nextChange(long now, Dimmable chip, List<Input> inputs) {
        long next = Nanos.NEVER;
        for (Input input : inputs) {
            next = Nanos.first(
                    next, input.effectiveUntil(now), isFast(now, chip, input) ? Nanos.NEVER : input.nextChange(now));
        }
        return next;
    }

    /** Whether an input carries a wave that is too slow to be averaged. */
    boolean hasSlowWave() {
        return IntStream.range(0, drives.size())
                .anyMatch(index -> drives.get(index) instanceof Drive.Pwm pwm
                        && pwm.wave().hasEdges()
                        && !(shown.get(index) instanceof Drive.Pwm));
    }

    /** Whether nothing has been set, injected or cleared since. */
    boolean holds(long now, List<Input> inputs, Damage present) {
        for (int index = 0; index < inputs.size(); index++) {
            if (!inputs.get(index).effective(now).equals(drives.get(index))) {
                return false;
            }
        }
        return present.equals(damage);
    }

    /** Updates the chip under this stimulus, whatever its inputs have been set to since. */
    long update(long now, Dimmable chip, List<Input> inputs) {
        for (int index = 0; index < inputs.size(); index++) {
            inputs.get(index).override(shown.get(index));
        }
        try {
            return chip.update(now, damage);
        } finally {
            inputs.forEach(input -> input.override(null));
        }
    }

    private static boolean isFast(long now, Dimmable chip, Input input) {
        return dimming(now, chip, input).isPresent()
                || (chip.isClock(input) && input.effective(now) instanceof Drive.Pwm);
    }

    static Optional<Wave> dimming(long now, Dimmable chip, Input input) {
        return input.effective(now) instanceof Drive.Pwm pwm
                        && pwm.wave().hasEdges()
                        && chip.isDimming(input, pwm.wave())
                ? Optional.of(pwm.wave())
                : Optional.empty();
    }
}
