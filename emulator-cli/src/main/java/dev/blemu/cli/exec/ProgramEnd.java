package dev.blemu.cli.exec;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * How a program has ended.
 *
 * @param status its exit status, which is 128 plus the signal if one has killed it, and 0 at {@code --until}; missing if it has
 *     not started, or has run into the time limit
 * @param bySignal whether the status stands for a signal, and is not just a number that the program has chosen
 * @param usedBench whether it has opened an emulated device, or reached the server in another way
 * @param startNanos the bench time at which it started
 * @param took on the wall clock
 * @param notes what the user should know about it
 */
public record ProgramEnd(
        OptionalInt status,
        boolean bySignal,
        boolean timedOut,
        boolean usedBench,
        long startNanos,
        Duration took,
        List<String> notes) {
    static final ProgramEnd NOT_STARTED =
            new ProgramEnd(OptionalInt.empty(), false, false, true, 0, Duration.ZERO, List.of());
    private static final int SIGNALLED = 128;

    /** Linux's signals, from 1. */
    private static final List<String> SIGNALS =
            List.of(("HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT"
                            + " CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS")
                    .split(" ", -1));

    ProgramEnd noting(String note) {
        return new ProgramEnd(
                status,
                bySignal,
                timedOut,
                usedBench,
                startNanos,
                took,
                Stream.concat(notes.stream(), Stream.of(note)).toList());
    }

    /** The signal that has killed the program, or a shell's child whose status it has passed on. */
    public Optional<String> signal() {
        int number = status.orElse(0) - SIGNALLED;
        return !bySignal
                ? Optional.empty()
                : Optional.of(number <= SIGNALS.size() ? "SIG" + SIGNALS.get(number - 1) : "signal " + number);
    }
}
