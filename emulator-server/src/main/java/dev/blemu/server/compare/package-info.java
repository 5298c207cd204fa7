/** Plays the host's side of a real board's capture on benches, and finds the settings under which they answer alike. */
package dev.blemu.server.compare;
