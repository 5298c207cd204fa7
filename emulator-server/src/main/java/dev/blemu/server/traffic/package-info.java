/** Reads the bus traffic of a real board from a logic analyser's file or a kernel trace. */
package dev.blemu.server.traffic;
