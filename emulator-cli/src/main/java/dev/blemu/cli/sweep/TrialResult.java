package dev.blemu.cli.sweep;

import java.time.Duration;
import java.util.Optional;

/**
 * How the program has coped with one fault at one point.
 *
 * @param detail one line on what has happened
 * @param cause there if the run has failed
 * @param output the end of what the program has printed, and of the bench's events
 */
public record TrialResult(
        String fault, String point, Kind kind, String detail, Optional<Cause> cause, String output, Duration took) {
    /** The kind of fault, without its keys. */
    String faultKind() {
        return fault.split(" ", 2)[0];
    }

    /** The last three are failures. */
    public enum Kind {
        /** It has exited with 0, and the bench is as after the clean run. */
        RECOVERED,
        /** It has exited with another status. */
        REPORTED,
        CRASH,
        HANG,
        /** It has exited with 0, and the bench is not as after the clean run. */
        SILENT;

        public boolean isFailure() {
            return compareTo(CRASH) >= 0;
        }
    }
}
