/** The benches of a server: their names, their locks, their clocks, and who may hold their bus. */
package dev.blemu.server.bench;
