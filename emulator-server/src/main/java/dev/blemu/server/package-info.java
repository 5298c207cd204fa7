/** Starts and stops a server: the benches, and the network front ends that lead to them. */
package dev.blemu.server;
