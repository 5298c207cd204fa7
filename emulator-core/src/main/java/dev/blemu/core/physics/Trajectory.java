package dev.blemu.core.physics;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import java.util.function.DoubleUnaryOperator;

/**
 * Solves dV/dt = f(V) one stretch of voltage at a time. A stretch is short enough for f to be nearly linear along it,
 * so the voltage follows one exponential, and it never reaches past a zero of f. No stretch can overshoot or ring,
 * however stiff the circuit, and the length of a wait has no say in where stretches begin.
 */
final class Trajectory implements Stateful {
    private static final double MAX_SPAN = 4;
    private static final double MIN_SPAN = 2e-3;
    private static final double LINEARITY = 0.05;
    /** This close to a zero of f, the voltage has arrived. */
    static final double ARRIVED = 1e-5;
    /** With a time constant below this, the last {@link #MIN_SPAN} to a zero of f is taken at once. */
    private static final double QUICK_SECONDS = 1e-4;

    private double start;
    private double end;
    private double rate;
    private double growth;
    private long length = Nanos.NEVER;

    /** The voltage this long after the stretch began. */
    double voltsAfter(long nanos) {
        if (nanos >= length) {
            return end;
        }
        double seconds = Nanos.seconds(nanos);
        double moved =
                Math.abs(growth * seconds) < 1e-9 ? rate * seconds : rate * StrictMath.expm1(growth * seconds) / growth;
        return end > start ? Math.min(end, start + moved) : Math.max(end, start + moved);
    }

    /** How long the stretch takes; {@link Nanos#NEVER} once settled. */
    long length() {
        return length;
    }

    /** 1 while the voltage rises, -1 while it falls, and 0 once settled. */
    double direction() {
        return Math.signum(rate);
    }

    void hold(double volts) {
        start = volts;
        end = volts;
        rate = 0;
        growth = 0;
        length = Nanos.NEVER;
    }

    /** Starts a stretch at {@code volts} that ends at {@code below} or {@code above} at the latest. */
    void plan(double volts, DoubleUnaryOperator f, double below, double above) {
        hold(volts);
        double first = f.applyAsDouble(volts);
        double direction = Math.signum(first);
        if (first == 0
                || f.applyAsDouble(volts + direction * ARRIVED) * direction <= 0
                || (first < 0 && volts < ARRIVED)) {
            return;
        }
        double to = first > 0 ? Math.min(above, volts + MAX_SPAN) : Math.max(below, volts - MAX_SPAN);
        double last = f.applyAsDouble(to);
        if (last * direction <= 0) {
            to = Roots.between(f, volts, first, to, last);
            last = 0;
            // An event for so small a step would sample a ramp anew and so cause the next one, as often as each
            // nanosecond.
            if (Math.abs(to - volts) <= MIN_SPAN && (to - volts) / first < QUICK_SECONDS) {
                hold(to);
                return;
            }
        }
        while (Math.abs(to - volts) > MIN_SPAN) {
            double middle = (volts + to) / 2;
            double between = f.applyAsDouble(middle);
            if (Math.abs(between - (first + last) / 2) <= LINEARITY * Math.abs(between)) {
                break;
            }
            to = middle;
            last = between * direction > 0 ? between : 0;
        }
        double span = to - volts;
        end = to;
        rate = first;
        growth = span == 0 ? 0 : (last - first) / span;
        length = Math.max(1, Nanos.of(seconds(span, first, last)));
    }

    private static double seconds(double span, double first, double last) {
        if (last == 0) {
            return span / first * StrictMath.log(Math.max(Math.E, Math.abs(span) / ARRIVED));
        }
        double ratio = last / first;
        return span / first * (Math.abs(ratio - 1) < 1e-9 ? 1 : StrictMath.log(ratio) / (ratio - 1));
    }

    @Override
    public void state(Tape tape) {
        start = tape.real(start);
        end = tape.real(end);
        rate = tape.real(rate);
        growth = tape.real(growth);
        length = tape.value(length);
    }
}
