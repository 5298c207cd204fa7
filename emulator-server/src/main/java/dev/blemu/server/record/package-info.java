/** Recordings of a bench's inputs and results as JSON Lines: writing them, and playing them again. */
package dev.blemu.server.record;
