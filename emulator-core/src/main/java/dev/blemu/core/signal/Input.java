package dev.blemu.core.signal;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** An input of a bench, and what drives it now. */
public final class Input implements Stateful {
    /** Assumed: a strap that is open, or held above its reference, passes no more current than this resistor would. */
    private static final double OPEN_OHMS = 10e6;

    private final Pin pin;
    private final PinRule.AbsoluteMaximum rating;
    private final DriveParser parser;
    private final Toggling toggling = new Toggling();
    private transient Map<String, LongToDoubleFunction> rails = Map.of();
    private transient LongToDoubleFunction undrivenVolts = now -> 0;
    private Drive drive;
    /** No part of the state: it is set only for the length of a call. */
    private transient @Nullable Drive override;

    public Input(Pin pin, double logicVolts, String initial) {
        this.pin = pin;
        this.rating = pin.rating();
        this.parser = new DriveParser(pin, logicVolts);
        this.drive = parser.parse(initial, 0, 0);
    }

    public Pin pin() {
        return pin;
    }

    public List<String> forms() {
        return parser.forms();
    }

    /** Lets the chip say what voltage a rail has, which the pin may be tied to or rated against. */
    public void defineRail(String rail, LongToDoubleFunction volts) {
        Map<String, LongToDoubleFunction> more = new HashMap<>(rails);
        more.put(rail, volts);
        rails = Map.copyOf(more);
    }

    /** A rail that has not been defined is at 0 V. */
    public double railVolts(String rail, long now) {
        LongToDoubleFunction volts = rails.get(rail);
        return volts == null ? 0 : volts.applyAsDouble(now);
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
        return override == null ? drive : override;
    }

    /** Shows {@code other} in place of the drive, until this is called with null. It lets a chip be run as a trial. */
    public void override(@Nullable Drive other) {
        override = other;
    }

    /** The drive, or the PWM that it amounts to while a host toggles the pin by hand. */
    public Drive effective(long now) {
        return override != null ? override : toggling.asPwm(now).orElse(drive);
    }

    /** The value at this instant. */
    public double at(long now) {
        Drive present = drive();
        if (present instanceof Drive.Level level) {
            return level.value();
        }
        if (present instanceof Drive.Pwm pwm) {
            return pwm.at(now);
        }
        if (present instanceof Drive.Ramp ramp) {
            return ramp.at(now);
        }
        return present instanceof Drive.Tied tied ? railVolts(tied.rail(), now) : undrivenVolts.applyAsDouble(now);
    }

    /** The level to hold against the pin's rating: the top of PWM, and 0 where the pin is left to its own chip. */
    public double drivenVolts(long now) {
        Drive present = drive();
        if (present instanceof Drive.Pwm pwm && pwm.wave().hasEdges()) {
            return pwm.high();
        }
        return present instanceof Drive.Open || present instanceof Drive.Resistor ? 0 : at(now);
    }

    public PinRule.AbsoluteMaximum rating() {
        return rating;
    }

    /** The most that the pin withstands now. */
    public double ratedVolts(long now) {
        Optional<PinRule.AbsoluteMaximum.OverRail> over = rating.overRail();
        return over.isEmpty()
                ? rating.volts()
                : Math.min(
                        rating.volts(),
                        Math.max(0, railVolts(over.get().rail(), now))
                                + over.get().volts());
    }

    /** The resistance to ground that a pin finds which holds itself at {@code referenceVolts} to measure one. */
    public double strapOhms(long now, double referenceVolts) {
        Drive present = drive();
        if (present instanceof Drive.Resistor resistor) {
            return resistor.ohms();
        }
        return present instanceof Drive.Open || present instanceof Drive.Tied || at(now) > referenceVolts
                ? OPEN_OHMS
                : 0;
    }

    /** When {@link #at} next changes by itself. */
    public long nextChange(long now) {
        if (drive() instanceof Drive.Pwm pwm) {
            return pwm.wave().nextEdge(now);
        }
        return drive() instanceof Drive.Ramp ramp ? ramp.nextStair(now) : Nanos.NEVER;
    }

    /** When {@link #effective} next changes by itself. */
    public long effectiveUntil(long now) {
        long end = drive instanceof Drive.Ramp ramp ? ramp.end() : toggling.lapse();
        return end > now && override == null ? end : Nanos.NEVER;
    }

    @Override
    public void state(Tape tape) {
        drive = tape.value(drive);
        toggling.state(tape);
    }
}
