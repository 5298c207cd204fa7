/** The files that `--vcd` and `--record` write, and which bench gets which. */
package dev.blemu.server.capture;
