package dev.blemu.server.scope;

import dev.blemu.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The latest samples. It looks often while the traces move and seldom while they rest, and keeps only what has changed. */
public final class RollingTrace {
    public static final int MAX_SAMPLES = 8192;
    /** A reader that has let this many looks go by has left. */
    static final int MAX_UNREAD_LOOKS = 40_000;

    private static final long FINEST = 100 * Nanos.MICROSECOND;
    private static final long COARSEST = 20 * Nanos.MILLISECOND;
    /** A stretch without events takes a bounded number of looks however long it is, so a year's wait stays instant. */
    private static final int MOST_LOOKS = 1024;

    private static final int LOOKS_AT_REST = 64;
    private static final double WORTH_KEEPING = 0.0005;
    private static final double WORTH_HURRYING = 0.01;

    /** Some samples, and the number of the one that will follow them. */
    public record Part(List<Sample> samples, long next) {}

    private final Probes probes;
    private final Deque<Sample> samples = new ArrayDeque<>();
    private long next;
    private int looksLeft;
    private long looked;
    private long interval = FINEST;

    RollingTrace(Probes probes) {
        this.probes = probes;
    }

    /** The samples up to {@code now} that are numbered {@code since} or higher. Reading is what keeps the trace going. */
    Part read(long now, long since) {
        looksLeft = MAX_UNREAD_LOOKS;
        look(now);
        return new Part(
                samples.stream()
                        .skip(Math.max(0, since - (next - samples.size())))
                        .toList(),
                next);
    }

    void pass(long from, long until) {
        if (looksLeft == 0) {
            return;
        }
        long finest = Math.max(FINEST, (until - from) / MOST_LOOKS);
        long coarsest = Math.max(COARSEST, (until - from) / LOOKS_AT_REST);
        for (long at = Math.max(from, looked + Math.min(interval, COARSEST)); at < until; at += interval) {
            interval =
                    Math.max(finest, Math.min(coarsest, look(at) > WORTH_HURRYING ? interval / 2 : interval * 5 / 4));
            if (--looksLeft == 0) {
                clear();
                return;
            }
        }
    }

    /** Something has happened that may move the traces. */
    void hurry() {
        interval = FINEST;
    }

    /** A chip has taken a step, and takes many when it is about to change course. */
    void quicken() {
        interval = Math.max(FINEST, interval / 2);
    }

    void clear() {
        samples.clear();
        looked = -FINEST;
        hurry();
    }

    /** Gives the change since the last sample that was kept. */
    private double look(long nanos) {
        looked = nanos;
        Sample sample = probes.at(nanos);
        double change = samples.isEmpty() ? 1 : probes.change(samples.getLast(), sample);
        if (change > WORTH_KEEPING) {
            if (samples.size() == MAX_SAMPLES) {
                samples.removeFirst();
            }
            samples.addLast(sample);
            next++;
        }
        return change;
    }
}
