/** The subcommands of `blemu`, one class each. */
package dev.blemu.cli.subcommand;
