package dev.blemu.client;

import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A check that the bench is watching.
 *
 * <pre>{@code
 * try (Invariant dim = blemu.always("get light < 20%")) {
 *     driver.start();
 * }
 * }</pre>
 */
public final class Invariant implements AutoCloseable {
    private final Runnable verdict;
    private final AtomicBoolean closed = new AtomicBoolean();

    Invariant(Runnable verdict) {
        this.verdict = verdict;
    }

    boolean isClosed() {
        return closed.get();
    }

    /**
     * Stops watching.
     *
     * @throws AssertionError if the check has been false at any moment, which it names
     */
    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            verdict.run();
        }
    }
}
