package dev.blemu.server.trace;

import dev.blemu.core.bus.Symbol;
import dev.blemu.core.fault.Fault;
import dev.blemu.core.fault.FaultKind;
import dev.blemu.core.fault.Faults;
import dev.blemu.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongUnaryOperator;

/** Turns the bus's symbols into the levels of SCL and SDA. Edges fall on tenths of a bit time. */
final class BusLines {
    static final int STEPS_PER_BIT = 10;

    /** Between a start and a stop the master rests with SCL low, which is also how a stretch and a held bus look. */
    private record Levels(long time, boolean scl, boolean sda, boolean inTransfer) {}

    private final Deque<Levels> planned = new ArrayDeque<>();
    private Levels present = new Levels(0, true, true, false);
    private boolean sclStuck;
    private boolean sdaStuck;

    void plan(Symbol symbol, long start, long nanos) {
        Levels before = planned.isEmpty() ? present : planned.getLast();
        LongUnaryOperator step = steps -> start + nanos * steps / STEPS_PER_BIT;
        switch (symbol) {
            case START, ZERO, ONE -> {
                boolean set = symbol != Symbol.ZERO;
                boolean left = symbol == Symbol.ONE;
                planned.add(new Levels(step.applyAsLong(2), before.scl, set, true));
                planned.add(new Levels(step.applyAsLong(5), true, set, true));
                planned.add(new Levels(step.applyAsLong(8), true, left, true));
                planned.add(new Levels(step.applyAsLong(10), false, left, true));
            }
            case STOP -> {
                planned.add(new Levels(step.applyAsLong(2), before.scl, false, before.inTransfer));
                planned.add(new Levels(step.applyAsLong(5), true, false, before.inTransfer));
                planned.add(new Levels(step.applyAsLong(8), true, true, false));
            }
            case SDA_HELD -> planned.add(new Levels(start, before.scl, false, before.inTransfer));
            case SCL_HELD -> planned.add(new Levels(start, false, before.sda, before.inTransfer));
        }
    }

    /** A stuck line that would fail any transfer is low between transfers too. One that picks its transfers is not. */
    void see(List<Faults.Entry> faults) {
        sclStuck = isStuck(faults, FaultKind.SCL_STUCK);
        sdaStuck = isStuck(faults, FaultKind.SDA_STUCK);
    }

    /** When the levels next change. */
    long next() {
        return planned.isEmpty() ? Nanos.NEVER : planned.getFirst().time;
    }

    void moveTo(long time) {
        while (next() <= time) {
            present = planned.remove();
        }
    }

    /** Lets go of both lines, as a reset does. */
    void release() {
        planned.clear();
        present = new Levels(0, true, true, false);
    }

    boolean scl() {
        return present.scl && (present.inTransfer || !sclStuck);
    }

    boolean sda() {
        return present.sda && (present.inTransfer || !sdaStuck);
    }

    private static boolean isStuck(List<Faults.Entry> faults, FaultKind kind) {
        return faults.stream()
                .anyMatch(entry -> entry.active()
                        && entry.fault().kind() == kind
                        && entry.fault().effect() instanceof Fault.OnBus on
                        && on.probability() >= 1
                        && on.skip() == 0
                        && on.address() < 0
                        && on.register() < 0
                        && on.message() <= 0);
    }
}
