/** Measures blemu against references that are timed in the same run, and prints the ratios beside their targets. */
package dev.blemu.benchmark;
