package dev.blemu.core.chip;

/** What a chip makes of one of its LED strings. */
public enum StringState {
    OK,
    UNUSED,
    OPEN,
    SHORT
}
