/** The terminal, the exit statuses and the log. */
package dev.blemu.cli.console;
