/**
 * Recordings of a bench's inputs and results as JSON Lines: writing them, playing them again, and turning them into
 * scripts.
 */
package dev.blemu.server.record;
