package dev.blemu.core.state;

import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Records fields into a {@link Snapshot}, or plays them back. Times are kept relative, so state can move in time. */
public final class Tape {
    private static final Object NOTHING = new Object();

    private final List<Object> cells;
    private final boolean loading;
    private final long now;
    private int position;

    Tape(List<Object> cells, boolean loading, long now) {
        this.cells = cells;
        this.loading = loading;
        this.now = now;
    }

    /** An immutable object: a flag, a count, a constant or a record. */
    @SuppressWarnings("unchecked") // A cell is loaded by the same call that saved it.
    public <T> T value(T value) {
        if (loading) {
            return (T) cells.get(position++);
        }
        cells.add(value);
        return value;
    }

    /** The same, for a field that may be null. */
    @SuppressWarnings("unchecked") // A cell is loaded by the same call that saved it.
    public <T> @Nullable T nullable(@Nullable T value) {
        Object cell = value(value == null ? NOTHING : value);
        return cell.equals(NOTHING) ? null : (T) cell;
    }

    /** Whether fields are being replaced, so that whatever was worked out from them is stale. */
    public boolean isLoading() {
        return loading;
    }

    /** A physical quantity, which two snapshots may hold to within rounding. */
    public double real(double value) {
        return value(value);
    }

    /** A bench time, or {@link Nanos#NEVER}. */
    public long time(long time) {
        long offset = value(time == Nanos.NEVER ? Nanos.NEVER : time - now);
        return offset == Nanos.NEVER ? Nanos.NEVER : now + offset;
    }

    public Wave wave(Wave wave) {
        Wave relative = value(new Wave(-wave.phase(now), wave.period(), wave.high()));
        return new Wave(now + relative.origin(), relative.period(), relative.high());
    }
}
