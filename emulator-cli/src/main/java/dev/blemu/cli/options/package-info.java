/** The options that several subcommands share, and the server that those options choose. */
package dev.blemu.cli.options;
