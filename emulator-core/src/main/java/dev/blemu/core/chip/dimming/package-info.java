/**
 * Averaging over PWM for chips whose circuit reacts to each edge. The averages come from running the edges, so they
 * cannot disagree with them.
 */
package dev.blemu.core.chip.dimming;
