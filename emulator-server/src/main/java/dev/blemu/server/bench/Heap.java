package dev.blemu.server.bench;

import dev.blemu.core.time.Nanos;
import dev.blemu.protocol.ProtocolException;
import java.util.function.LongSupplier;

/**
 * Refuses to keep more for clients once the heap is nearly full. Counts alone cannot: boards differ many times over in
 * size, and the limits on benches, snapshots and faults multiply.
 */
public final class Heap {
    /** The share that live objects may fill, which leaves the rest for the requests under way. */
    public static final int LIMIT_PERCENT = 60;

    /**
     * Only a collection tells live objects from garbage, and the gap between the two shares keeps collections rare.
     * Beyond this one the serial collector's old generation is full, and it does little but collect.
     */
    private static final int COLLECT_PERCENT = 70;

    private static final long RECHECK = Nanos.SECOND;

    private final long size;
    private final LongSupplier used;
    private final Runnable collect;
    private final LongSupplier wallNanos;
    private boolean full;
    private long collected;

    Heap(long size, LongSupplier used, Runnable collect, LongSupplier wallNanos) {
        this.size = size;
        this.used = used;
        this.collect = collect;
        this.wallNanos = wallNanos;
    }

    static Heap ofThisProcess() {
        Runtime runtime = Runtime.getRuntime();
        return new Heap(
                runtime.maxMemory(), () -> runtime.totalMemory() - runtime.freeMemory(), System::gc, System::nanoTime);
    }

    synchronized void requireRoom() {
        if (full ? wallNanos.getAsLong() - collected >= RECHECK : isOver(COLLECT_PERCENT)) {
            collect.run();
            collected = wallNanos.getAsLong();
            full = isOver(LIMIT_PERCENT);
        }
        if (full) {
            throw new ProtocolException(
                    ProtocolException.REFUSED,
                    "the server's heap of " + (size >> 20) + " MiB is over " + LIMIT_PERCENT
                            + " % full, which is the limit; delete some benches, or start it with a larger -Xmx");
        }
    }

    private boolean isOver(int percent) {
        return used.getAsLong() > size / 100 * percent;
    }
}
