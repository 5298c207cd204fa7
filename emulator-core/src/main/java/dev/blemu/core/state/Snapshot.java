package dev.blemu.core.state;

import java.util.ArrayList;
import java.util.List;

/** The state of a {@link Stateful} at one moment. It is immutable, and can be loaded any number of times. */
public final class Snapshot {
    private static final double TOLERANCE = 1e-7;

    private final List<Object> cells = new ArrayList<>();
    private final long nanos;

    public Snapshot(Stateful source, long now) {
        nanos = now;
        source.state(new Tape(cells, false, now));
    }

    /** When it was taken. */
    public long nanos() {
        return nanos;
    }

    /** Puts {@code target} into this state, as if it had been taken at {@code now}. */
    public void load(Stateful target, long now) {
        target.state(new Tape(cells, true, now));
    }

    /** Whether the two hold the same state, apart from when they were taken and from rounding. */
    boolean matches(Snapshot other) {
        if (cells.size() != other.cells.size()) {
            return false;
        }
        for (int i = 0; i < cells.size(); i++) {
            boolean same = cells.get(i).equals(other.cells.get(i))
                    || (cells.get(i) instanceof Snapshot inner
                            && other.cells.get(i) instanceof Snapshot otherInner
                            && inner.matches(otherInner))
                    || (cells.get(i) instanceof Double a
                            && other.cells.get(i) instanceof Double b
                            && Math.abs(a - b) <= TOLERANCE * Math.max(Math.min(Math.abs(a), Math.abs(b)), 1e-3));
            if (!same) {
                return false;
            }
        }
        return true;
    }
}
