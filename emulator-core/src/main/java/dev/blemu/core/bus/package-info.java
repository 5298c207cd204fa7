/** The I2C bus byte by byte, with wire time; the SMBus calls built on it; and the target side of a register chip. */
package dev.blemu.core.bus;
