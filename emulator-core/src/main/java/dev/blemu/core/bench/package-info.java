/** The bench: one board with its own time, bus, signals and faults. This is the core's face to the outside. */
package dev.blemu.core.bench;
