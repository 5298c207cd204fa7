/**
 * Reads and writes what people type: numbers with units, names, and text files. One parser serves the command line,
 * scripts, boards and the wire.
 */
package dev.blemu.core.value;
