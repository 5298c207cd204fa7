/** The interactive shell: the grammar of scripts, a line at a time, with history and completion. */
package dev.blemu.cli.shell;
