package dev.blemu.core.signal;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.LongToDoubleFunction;

/** An input of a bench, and what drives it now. */
public final class Input implements Stateful {
    /** Assumed: a strap that is open, or held above its reference, passes no more current than this resistor would. */
    private static final double OPEN_OHMS = 10e6;

    private final Pin pin;
    private final DriveParser parser;
    private final Toggling toggling = new Toggling();
    private DoubleSupplier railVolts = () -> 0;
    private LongToDoubleFunction undrivenVolts = now -> 0;
    private Drive drive;

    public Input(Pin pin, double logicVolts, String initial) {
        this.pin = pin;
        this.parser = new DriveParser(pin, logicVolts);
        this.drive = parser.parse(initial, 0, 0);
    }

    public Pin pin() {
        return pin;
    }

    public List<String> forms() {
        return parser.forms();
    }

    /** Lets the chip say what the pin reads when tied to its rail. */
    public void whenTied(DoubleSupplier volts) {
        railVolts = volts;
    }

    /** Lets the chip say what the pin reads when it is open or has only a resistor on it. */
    public void whenUndriven(LongToDoubleFunction volts) {
        undrivenVolts = volts;
    }

    public Drive parse(String text, long now) {
        return parser.parse(text, now, at(now));
    }

    public void set(Drive next, long now) {
        toggling.see(drive, next, now);
        drive = next;
    }

    public Drive drive() {
        return drive;
    }

    /** The drive, or the PWM that it amounts to while a host toggles the pin by hand. */
    public Drive effective(long now) {
        return toggling.asPwm(now).orElse(drive);
    }

    /** The value at this instant. */
    public double at(long now) {
        if (drive instanceof Drive.Level level) {
            return level.value();
        }
        if (drive instanceof Drive.Pwm pwm) {
            return pwm.wave().isHigh(now) ? pwm.high() : pwm.low();
        }
        if (drive instanceof Drive.Ramp ramp) {
            return ramp.at(now);
        }
        return drive instanceof Drive.Tied ? railVolts.getAsDouble() : undrivenVolts.applyAsDouble(now);
    }

    /** The resistance to ground that a pin finds which holds itself at {@code referenceVolts} to measure one. */
    public double strapOhms(long now, double referenceVolts) {
        if (drive instanceof Drive.Resistor resistor) {
            return resistor.ohms();
        }
        return drive instanceof Drive.Open || drive instanceof Drive.Tied || at(now) > referenceVolts ? OPEN_OHMS : 0;
    }

    /** When {@link #at} next changes by itself. */
    public long nextChange(long now) {
        if (drive instanceof Drive.Pwm pwm) {
            return pwm.wave().nextEdge(now);
        }
        return drive instanceof Drive.Ramp ramp ? ramp.nextStair(now) : Nanos.NEVER;
    }

    /** When {@link #effective} next changes by itself. */
    long effectiveUntil(long now) {
        long end = drive instanceof Drive.Ramp ramp ? ramp.end() : toggling.lapse();
        return end > now ? end : Nanos.NEVER;
    }

    @Override
    public void state(Tape tape) {
        drive = tape.value(drive);
        toggling.state(tape);
    }
}
