/** The {@code blemu} command: its subcommands, their options, and what becomes of an error. */
package dev.blemu.cli;
