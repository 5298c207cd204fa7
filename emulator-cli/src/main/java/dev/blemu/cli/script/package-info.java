/** The {@code .blemu} format: reading a file and its includes, checking it against a board, and playing it. */
package dev.blemu.cli.script;
