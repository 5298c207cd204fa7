package dev.blemu.protocol;

/** What a bench was made from. */
public record Summary(String bench, String board, String clock, String corner, long seed) {}
