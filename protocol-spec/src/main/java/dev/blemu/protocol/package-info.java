/** The messages of the TCP bridge as records: requests, their results, and events. SPEC.md describes each of them. */
package dev.blemu.protocol;
