/** Samples a bench's analog probes as it moves, in bounded memory, for the dashboard's scope. */
package dev.blemu.server.scope;
