/** Bench time in whole nanoseconds: the two clocks, and square waves in closed form. */
package dev.blemu.core.time;
