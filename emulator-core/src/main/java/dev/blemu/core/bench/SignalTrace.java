package dev.blemu.core.bench;

import dev.blemu.core.monitor.Trace;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.Supplier;

/**
 * A pin or a probe between two events.
 *
 * @param wave the square wave that it follows at present, if any
 * @param owner its chip
 * @param input the input that it reads, if it is one
 */
record SignalTrace(
        LongFunction<Object> reader,
        boolean isStepwise,
        Supplier<Optional<Wave>> wave,
        Optional<ChipSlot> owner,
        Optional<Input> input)
        implements Trace {
    @Override
    public Object at(long time) {
        return reader.apply(time);
    }

    @Override
    public long nextTurn(long time) {
        return wave.get()
                .map(square -> square.nextEdge(time))
                .or(() -> movedBy().map(slot -> slot.chip().nextTurn(time)))
                .orElse(Nanos.NEVER);
    }

    @Override
    public long patternNanos() {
        return isStepwise
                ? 0
                : wave.get()
                        .map(Wave::period)
                        .or(() -> movedBy().map(slot -> slot.chip().patternNanos()))
                        .orElse(0L);
    }

    @Override
    public boolean isIndependentOf(String chip) {
        return movedBy().filter(slot -> slot.config().name().equals(chip)).isEmpty();
    }

    /** The chip that sets its value. An input that is driven from outside has none. */
    private Optional<ChipSlot> movedBy() {
        boolean driven = input.map(Input::drive)
                .filter(drive ->
                        drive instanceof Drive.Level || drive instanceof Drive.Pwm || drive instanceof Drive.Ramp)
                .isPresent();
        return driven ? Optional.empty() : owner;
    }
}
