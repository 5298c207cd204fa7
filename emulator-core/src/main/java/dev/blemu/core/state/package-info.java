/**
 * Saves and loads the mutable state of a model. Snapshots, resets and the skipping of repeated cycles all rest on it.
 */
package dev.blemu.core.state;
