/** Runs an unmodified program against a bench, with the preload library between them and a script beside them. */
package dev.blemu.cli.exec;
