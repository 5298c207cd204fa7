/** Data-sheet parameters with their limits and their source, and the settings that choose among them. */
package dev.blemu.core.spec;
