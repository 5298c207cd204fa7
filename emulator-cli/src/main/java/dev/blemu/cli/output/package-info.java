/** The files that a command writes, and the rule for which files it may write over. */
package dev.blemu.cli.output;
