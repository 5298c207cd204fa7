package dev.blemu.core.spec;

/** Which column of the data sheets' tables a bench takes its parameters from. */
public enum Corner {
    MIN,
    TYP,
    MAX
}
