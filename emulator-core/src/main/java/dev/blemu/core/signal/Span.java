package dev.blemu.core.signal;

import dev.blemu.core.value.Unit;

/** A range of values in one unit. */
public record Span(double min, double max, Unit unit) {}
