/** The mistakes that a driver can make, each of which earns a warning. */
package dev.blemu.core.warning;
