/** The TCP bridge: JSON-RPC lines and binary frames on one port, answered in order. */
package dev.blemu.server.bridge;
