package dev.blemu.core.bench;

import dev.blemu.core.bus.Symbol;

/**
 * An instrument on a bench, which sees what lies between its events. It is called on the thread that runs the bench, and
 * may read the bench but not change it. The bench takes the same steps with and without one.
 */
public interface Observer {
    Observer NONE = new Observer() {};

    /** One observer that shows all it sees to this one and then to {@code other}. */
    default Observer and(Observer other) {
        Observer first = this;
        return first == NONE
                ? other
                : new Observer() {
                    @Override
                    public void touched() {
                        first.touched();
                        other.touched();
                    }

                    @Override
                    public void changed() {
                        first.changed();
                        other.changed();
                    }

                    @Override
                    public void passing(long until) {
                        first.passing(until);
                        other.passing(until);
                    }

                    @Override
                    public void skipping(long until) {
                        first.skipping(until);
                        other.skipping(until);
                    }

                    @Override
                    public boolean watchesBus() {
                        return first.watchesBus() || other.watchesBus();
                    }

                    @Override
                    public void carrying(Symbol symbol, long start, long nanos) {
                        first.carrying(symbol, start, nanos);
                        other.carrying(symbol, start, nanos);
                    }
                };
    }

    /** Something outside has changed a chip, which is about to act on it. */
    default void touched() {}

    /** A chip has acted, so what was read of the bench before no longer holds. */
    default void changed() {}

    /** Time is about to move to {@code until}, with no event before then. Signals can be read for any time on the way. */
    default void passing(long until) {}

    /** Time is about to jump to {@code until}, over whole cycles of a chip. */
    default void skipping(long until) {}

    /** Whether it wants {@link #carrying}, which slows every transfer. The answer must not change. */
    default boolean watchesBus() {
        return false;
    }

    /** The bus carries {@code symbol} for {@code nanos} from {@code start}, which is now or later. */
    default void carrying(Symbol symbol, long start, long nanos) {}
}
