/**
 * The six small Maxim boost drivers: one current-regulated chain of LEDs, with each part's own numbers and extras.
 */
package dev.blemu.core.chip.maxim;
