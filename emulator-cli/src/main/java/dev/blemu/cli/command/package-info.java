/** The one grammar of the command line, the shell and scripts: words in, requests to a bench, text out. */
package dev.blemu.cli.command;
