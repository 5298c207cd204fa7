package dev.blemu.cli.sweep;

import java.util.Optional;

/**
 * The mistake behind a failed run. Runs with the same cause, in the same source line, make one finding.
 *
 * @param sentence the mistake in words
 * @param transfer the index of the clean run's transfer at which the program goes wrong, if there is one
 */
public record Cause(String sentence, Optional<Integer> transfer) {}
