package dev.blemu.cli.sweep;

import dev.blemu.cli.console.Console;
import java.util.function.LongSupplier;

/** Shows how far a sweep has got: in one line that is written over on a terminal, and in a line for each tenth in a log. */
public final class SweepProgress {
    private static final int LINES = 10;
    private static final long MOST_SECONDS = 120;

    private final Console console;
    private final int total;
    private final LongSupplier clock;
    private final long began;
    private int done;
    private int failed;

    /** {@code clock} gives the wall clock in nanoseconds. */
    public SweepProgress(Console console, int total, LongSupplier clock) {
        this.console = console;
        this.total = total;
        this.clock = clock;
        began = clock.getAsLong();
    }

    public void count(TrialResult result) {
        done++;
        failed += result.kind().isFailure() ? 1 : 0;
        String line = "blemu: " + done + " of " + total + ", " + failed + " failed"
                + (done < total ? ", about " + timeLeft() + " left" : "");
        if (console.interactive()) {
            console.err().print("\r" + line + "\033[K" + (done == total ? "\n" : ""));
            console.err().flush();
        } else if ((long) done * LINES / total > (done - 1L) * LINES / total) {
            console.err().println(line);
        }
    }

    private String timeLeft() {
        long seconds = (long) Math.ceil((clock.getAsLong() - began) / 1e9 / done * (total - done));
        return seconds <= MOST_SECONDS ? seconds + " s" : Math.round(seconds / 60.0) + " min";
    }
}
