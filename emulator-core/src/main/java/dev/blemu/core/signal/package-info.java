/** Pins and probes: what can drive an input, how a chip samples it, and what can be read. */
package dev.blemu.core.signal;
