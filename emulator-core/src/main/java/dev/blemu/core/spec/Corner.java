package dev.blemu.core.spec;

import java.util.List;

/** Where between the limits of the data sheets' tables a bench takes its parameters from. */
public enum Corner {
    MIN,
    TYP,
    MAX,
    /** Each parameter is drawn on its own between its limits, from the bench's seed. */
    RANDOM;

    /** The corners that take one column of every table. */
    public static final List<Corner> COLUMNS = List.of(MIN, TYP, MAX);
}
