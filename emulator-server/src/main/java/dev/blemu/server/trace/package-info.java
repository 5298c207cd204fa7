/** A logic analyser and a scope on a bench, which write a Value Change Dump. */
package dev.blemu.server.trace;
