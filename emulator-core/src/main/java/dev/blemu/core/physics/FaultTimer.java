package dev.blemu.core.physics;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;

/** Times how long a condition has held without a break, counting only while a gate is high. */
public final class FaultTimer implements Stateful {
    private final long limit;
    private boolean running;
    private Wave gate = Wave.ALWAYS;
    /** A time that stood still would make every state of the chip differ from the last, and hide its cycles. */
    private long since = Nanos.NEVER;

    private long counted;

    public FaultTimer(long limitNanos) {
        this.limit = limitNanos;
    }

    /** Whether the condition has held for the whole time. */
    public boolean hasExpired(long now) {
        return running && counted(now) >= limit;
    }

    /**
     * Says whether the condition holds from {@code now} on.
     *
     * @return when the timer will expire; {@link Nanos#NEVER} if it has
     */
    public long watch(long now, boolean condition, Wave newGate) {
        counted = condition && running ? counted(now) : 0;
        running = condition;
        since = condition ? now : Nanos.NEVER;
        gate = condition ? newGate : Wave.ALWAYS;
        return running && counted < limit ? gate.whenHighFor(now, limit - counted) : Nanos.NEVER;
    }

    /** Takes the condition to have held for {@code nanos} already, where the caller could not see it begin. */
    public void backdate(long now, long nanos) {
        running = true;
        since = now;
        gate = Wave.ALWAYS;
        counted = Math.min(limit, nanos);
    }

    private long counted(long now) {
        return Math.min(limit, counted + gate.highTimeBetween(since, now));
    }

    @Override
    public void state(Tape tape) {
        running = tape.value(running);
        gate = tape.wave(gate);
        since = tape.time(since);
        counted = tape.value(counted);
    }
}
