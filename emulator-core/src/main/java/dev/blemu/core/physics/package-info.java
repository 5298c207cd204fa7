/**
 * The circuit that all chips share: converter, LED strings, current sinks, filters, timers and heat. Everything moves
 * in closed form between events, so no step is too long and a settled circuit costs nothing.
 */
package dev.blemu.core.physics;
