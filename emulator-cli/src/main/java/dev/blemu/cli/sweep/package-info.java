/** Runs a program once for each fault at each point of its clean run, and judges how it copes. */
package dev.blemu.cli.sweep;
