/** The LT3596, a buck converter with three current sinks and an output that adapts to the LEDs. */
package dev.blemu.core.chip.lt3596;
