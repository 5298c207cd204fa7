package dev.blemu.server.compare;

import dev.blemu.core.time.Nanos;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Holds the successive levels of one chip together. A part may be several codes off the model, but it does not jump about. */
final class LevelTrack {
    /** Of the usual PWMI filter. */
    static final long TIME_CONSTANT = 40 * Nanos.MILLISECOND;

    /** Each of two reads may be rounded either way. */
    private static final int NOISE = 2;

    /** {@code low} and {@code high} are the ends of what the model may have had. */
    private record Level(long nanos, int value, int low, int high) {}

    private Optional<Level> last = Optional.empty();

    /** A write may change the level at once. */
    void forget() {
        last = Optional.empty();
    }

    /** Takes in a read, if it has moved no further than the model has. With {@code isFree}, it may move as fast as the filter can. */
    boolean follows(long nanos, int value, List<Integer> modelled, boolean isFree) {
        Level next = new Level(nanos, value, Collections.min(modelled), Collections.max(modelled));
        boolean follows = last.map(before -> Math.abs(value - before.value)
                        <= NOISE
                                + 2 * Math.max(next.high - before.low, before.high - next.low)
                                + (isFree ? 255.0 * (nanos - before.nanos) / TIME_CONSTANT : 0))
                .orElse(true);
        last = follows ? Optional.of(next) : last;
        return follows;
    }
}
