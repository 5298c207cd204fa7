/** Turns what the core knows into the records that the wire carries. */
package dev.blemu.server.mapping;
