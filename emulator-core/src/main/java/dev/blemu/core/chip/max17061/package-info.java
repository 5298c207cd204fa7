/** The MAX17061, an eight-string boost LED driver with an SMBus interface. */
package dev.blemu.core.chip.max17061;
