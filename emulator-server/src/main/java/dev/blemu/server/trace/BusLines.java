package dev.blemu.server.trace;

import dev.blemu.core.bus.Symbol;
import dev.blemu.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Turns the bus's symbols into the levels of SCL and SDA. Edges fall on tenths of a bit time, and at 100 kHz they keep every
 * time of the SMBus table. A repeated start needs more than its one bit time for that, so the bits after it come up to three tenths
 * late, and the stop makes up for it.
 */
final class BusLines {
    static final int STEPS_PER_BIT = 10;

    // In tenths of a bit time.
    private static final int LOW = 5;
    private static final int HIGH = 4;
    private static final int START_SET_UP = 5;
    private static final int BUS_FREE = 5;
    private static final int LATEST_RISE = 4;

    private static final long LONG_AGO = Long.MIN_VALUE / 2;

    /** Between a start and a stop the master rests with SCL low, which is also how a stretch and a held bus look. */
    private record Levels(long time, boolean scl, boolean sda) {}

    private final Deque<Levels> planned = new ArrayDeque<>();
    private Levels present = new Levels(LONG_AGO, true, true);
    private long rose = LONG_AGO;
    private long fell = LONG_AGO;

    void plan(Symbol symbol, long start, long nanos) {
        long step = nanos / STEPS_PER_BIT;
        switch (symbol) {
            case ZERO, ONE -> {
                rise(symbol == Symbol.ONE, start, Math.min(rose + nanos, start + LATEST_RISE * step), step);
                fall(rose + HIGH * step);
            }
            case START -> {
                if (last().scl) {
                    add(Math.max(start + step, last().time + BUS_FREE * step), true, false);
                } else {
                    rise(true, start, start, step);
                    add(rose + START_SET_UP * step, true, false);
                }
                fall(last().time + HIGH * step);
            }
            case STOP -> {
                if (!last().scl) {
                    rise(false, start, start, step);
                }
                add(Math.max(start, last().time) + HIGH * step, true, true);
            }
            case SDA_HELD -> add(start, last().scl, false);
            case SCL_HELD -> fall(start);
        }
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
        present = new Levels(LONG_AGO, true, true);
        rose = LONG_AGO;
        fell = LONG_AGO;
    }

    boolean scl() {
        return present.scl;
    }

    boolean sda() {
        return present.sda;
    }

    /** Puts {@code bit} on SDA, and then lets SCL rise, no earlier than {@code wanted}. */
    private void rise(boolean bit, long start, long wanted, long step) {
        if (last().scl) {
            fall(start);
        }
        add(Math.max(start, fell + step), false, bit);
        add(Math.max(Math.max(wanted, fell + LOW * step), last().time + step), true, bit);
        rose = last().time;
    }

    private void fall(long time) {
        add(time, false, last().sda);
        fell = last().time;
    }

    private void add(long time, boolean scl, boolean sda) {
        planned.add(new Levels(Math.max(time, last().time), scl, sda));
    }

    private Levels last() {
        return planned.isEmpty() ? present : planned.getLast();
    }
}
