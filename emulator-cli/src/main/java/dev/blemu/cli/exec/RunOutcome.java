package dev.blemu.cli.exec;

import dev.blemu.cli.script.ScriptPlayer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * How a run has ended.
 *
 * @param status the program's exit status, which is 128 plus the signal if one has killed it; missing if it has not
 *     started, or has run into the time limit
 * @param stop why the script has stopped early
 * @param lost why the server could no longer be reached
 * @param startNanos the bench time at which the program started
 * @param endNanos the bench time at which it had ended
 * @param took on the wall clock
 */
public record RunOutcome(
        OptionalInt status,
        boolean timedOut,
        Optional<ScriptPlayer.Stop> stop,
        Optional<String> lost,
        long startNanos,
        long endNanos,
        Duration took) {
    private static final int SIGNALLED = 128;

    /** Linux's signals, from 1. */
    private static final List<String> SIGNALS =
            List.of(("HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT"
                            + " CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS")
                    .split(" ", -1));

    /** The signal that has killed the program, or a shell's child whose status it has passed on. */
    public Optional<String> signal() {
        int number = status.orElse(0) - SIGNALLED;
        return number >= 1 && number <= SIGNALS.size()
                ? Optional.of("SIG" + SIGNALS.get(number - 1))
                : Optional.empty();
    }
}
