/** The requests and replies of the TCP bridge, and their JSON-RPC and binary encodings, as SPEC.md sets them out. */
package dev.blemu.protocol;
