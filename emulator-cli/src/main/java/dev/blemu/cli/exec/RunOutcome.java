package dev.blemu.cli.exec;

import dev.blemu.cli.script.ScriptPlayer;
import java.util.Optional;

/**
 * How a run has ended.
 *
 * @param endNanos the bench time at which the program had ended
 * @param stop why the script has stopped early
 * @param expectations how many of the script's have held
 * @param lost why the server could no longer be reached
 */
public record RunOutcome(
        ProgramEnd program,
        long endNanos,
        Optional<ScriptPlayer.Stop> stop,
        long expectations,
        Optional<String> lost) {}
