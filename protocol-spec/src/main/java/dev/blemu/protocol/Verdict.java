package dev.blemu.protocol;

import java.util.Optional;

/**
 * What watching a check has found.
 *
 * @param nanos the bench time after the request
 * @param holds whether the check was true at the bench time {@code at}
 * @param at the moment that decided it, or else the end of the time watched
 * @param value the signal or the whole register at that moment; a bus status if the register could not be read
 * @param text the value, for people
 * @param left for how long a monitor with a time limit has yet to watch
 */
public record Verdict(long nanos, boolean holds, long at, Scalar value, String text, Optional<Long> left)
        implements Result {}
