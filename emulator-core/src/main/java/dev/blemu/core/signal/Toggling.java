package dev.blemu.core.signal;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Wave;
import java.util.Optional;

/** Recognises PWM in a pin that a host sets high and low by hand, so that it averages as the same wave would. */
final class Toggling implements Stateful {
    /** Three periods: a few deliberate switchings are not PWM. */
    private static final int STEADY_EDGES = 4;

    private long lastEdge;
    private double level;
    private double otherLevel;
    private long lastTimeAtLevel;
    private long lastTimeAtOther;
    private int steadyEdges;

    void see(Drive before, Drive after, long now) {
        if (!(before instanceof Drive.Level from && after instanceof Drive.Level to)) {
            steadyEdges = 0;
            lastEdge = now;
            return;
        }
        if (from.value() == to.value()) {
            return;
        }
        long held = now - lastEdge;
        boolean steady = to.value() == otherLevel && held > 0 && Math.abs(held - lastTimeAtLevel) <= slack();
        steadyEdges = steady ? Math.min(STEADY_EDGES, steadyEdges + 1) : 0;
        lastEdge = now;
        level = to.value();
        otherLevel = from.value();
        lastTimeAtLevel = lastTimeAtOther;
        lastTimeAtOther = held;
    }

    Optional<Drive> asPwm(long now) {
        if (now >= lapse()) {
            return Optional.empty();
        }
        boolean high = level > otherLevel;
        long period = lastTimeAtLevel + lastTimeAtOther;
        Wave wave = high
                ? new Wave(lastEdge, period, lastTimeAtLevel)
                : new Wave(lastEdge - lastTimeAtOther, period, lastTimeAtOther);
        return Optional.of(new Drive.Pwm(wave, Math.min(level, otherLevel), Math.max(level, otherLevel)));
    }

    /** When the next edge is overdue, and the pin is a level again. */
    long lapse() {
        return steadyEdges < STEADY_EDGES ? Long.MIN_VALUE : lastEdge + lastTimeAtLevel + slack() + 1;
    }

    private long slack() {
        return (lastTimeAtLevel + lastTimeAtOther) / 4;
    }

    @Override
    public void state(Tape tape) {
        lastEdge = tape.time(lastEdge);
        level = tape.real(level);
        otherLevel = tape.real(otherLevel);
        lastTimeAtLevel = tape.value(lastTimeAtLevel);
        lastTimeAtOther = tape.value(lastTimeAtOther);
        steadyEdges = tape.value(steadyEdges);
    }
}
